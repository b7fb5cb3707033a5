usage:
  mandatory-flags:
    desc: The rules import the peerwatt package. Install it first, with `conda env create -f environment.yml`.
    flags: ""
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: false
