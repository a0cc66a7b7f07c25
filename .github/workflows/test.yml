name: Test

on:
  pull_request:
  workflow_call: # by Publish, for each push to main

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - name: Fetch the Pyodide that JupyterLite loads, so that its tests cannot be skipped
        run: |
          mkdir "$RUNNER_TEMP/pyodide"
          curl --fail --silent --show-error --location --retry 3 \
            --output "$RUNNER_TEMP/pyodide.tar.bz2" \
            https://github.com/pyodide/pyodide/releases/download/0.27.7/pyodide-0.27.7.tar.bz2
          tar -xjf "$RUNNER_TEMP/pyodide.tar.bz2" -C "$RUNNER_TEMP/pyodide" --strip-components 1
          echo "PYODIDE_PACKAGES=$RUNNER_TEMP/pyodide" >> "$GITHUB_ENV"
      - run: bash .ci/run

  wheel:
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    defaults:
      run:
        shell: bash
    env:
      PYTHONSAFEPATH: "1" # Python does not look for the package in the working folder
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - name: Build the wheel and install it
        run: |
          python -m pip wheel --no-deps --wheel-dir dist .
          python -m pip install -c constraints.txt "$(echo dist/*.whl)[test]"
      - name: Make sure that nothing imports the checkout in its place
        run: echo 'raise ImportError("this is the checkout, not the wheel")' >> tempctrl/__init__.py
      - run: tempctrl reproduce --out "$RUNNER_TEMP/results"
      - run: pytest -n 2 -m "not slow" -q
