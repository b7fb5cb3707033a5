name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  test:
    # The Windows and macOS jobs have never been run. Until they have passed, they do not fail the workflow.
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    continue-on-error: ${{ matrix.os != 'ubuntu-latest' }}
    timeout-minutes: ${{ matrix.os == 'ubuntu-latest' && 30 || 60 }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # tests/promises reads the released commit
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements*.lock
      - if: runner.os == 'Linux'
        run: bash .ci/run
      - if: runner.os != 'Linux'
        run: python run zheng2021 --quick
      - if: runner.os != 'Linux' && !cancelled()
        run: python run test
        env:
          PYTHONUTF8: "1"
