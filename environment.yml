name: tempctrl
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  # Hides the packages in the user's home folder. pip would uninstall those of another version.
  - conda-ecosystem-user-package-isolation
  - pip:
      - -c constraints.txt
      - -e .[book]
# The same for PowerShell, which does not run that package's activation script.
variables:
  PYTHONNOUSERSITE: "1"
