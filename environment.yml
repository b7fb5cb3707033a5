# The conda route to the same locked packages. From the project folder:
#   conda env create -f environment.yml && conda activate peerwatt
# For the tests, add: pip install --no-deps -r requirements-test.lock
name: peerwatt
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.lock
      - -e .
