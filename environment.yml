name: ldg-teach
channels:
  - conda-forge
dependencies:
  - python=3.11  # repo2docker reads only "=" here; with ">=" it starts from its default, 3.10
  - numpy>=1.26
  - scipy>=1.12
  - matplotlib>=3.10.7
  - pillow>=10
  - ipywidgets>=8.1
  - jupyterlab>=4.1
  - tqdm>=4.66
  - cloudpickle>=3
  - pytest>=8
  - pytest-xdist>=3.5
  - nbval>=0.11
  - hypothesis>=6.100
  - pyyaml>=6
  - hatchling>=1.27
  - pandas>=2.1
  - sympy>=1.12
  - pip
  - pip:
      - --editable .
