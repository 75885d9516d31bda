# conda env create -f environment.yml && conda activate javert && snakemake --cores 8
name: javert
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
