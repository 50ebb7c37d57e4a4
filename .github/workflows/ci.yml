name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        python-version: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python-version }}
      - run: .ci/run

  commands:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash # PowerShell would go on after a command fails
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: python -m pip install ".[report]"
      - name: Run the commands on the sample
        run: |
          volcp check
          volcp check 'sample_data/*.csv*'
          volcp snapshot
          volcp snapshot --preset analyst --format json --output snapshot.json
          volcp changes --state state.json
          volcp risk --preset analyst --holdings docs/book.csv
          volcp score
          volcp report --preset analyst --holdings docs/book.csv --output report.html
