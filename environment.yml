# All that building and testing pco needs, without root. conda-forge has no SimGrid, so this gives
# the native engine alone.
#   conda env create --file environment.yml && conda activate pco
name: pco
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cmake>=3.22
  - ninja
  - pkg-config
  - glib
  - jansson
  - librsvg
  - libsqlite
  - libxml2-devel
  # The pkg-config files of those libraries name these two
  - expat
  - zlib
  # The Python package
  - python>=3.11
  - pandas
  - pip
  - scikit-build-core
  # The tests
  - check
