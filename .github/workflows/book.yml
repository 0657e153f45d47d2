# Runs every check, and publishes the book from the default branch. See docs/publishing.md.
name: Book

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

# One run a branch at a time, so that an older book never replaces a newer one.
concurrency: ${{ github.workflow }}-${{ github.ref }}

env:
  NEARCAP_REPOSITORY: ${{ github.server_url }}/${{ github.repository }}

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11" # that of constraints.txt
          cache: pip
          cache-dependency-path: constraints.txt
      - run: bash .ci/run
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  # The route without make, on the other systems and with the newest Python and packages.
  install:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: windows-latest, python: "3.12"}
          - {os: macos-latest, python: "3.12"}
          - {os: ubuntu-24.04, python: "3.x"}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          check-latest: true
      - run: python -m pip install .
      - run: python -m nearcap simulate polar -p n 256 --ebn0 1,2 --workers 2
      - run: python -m nearcap run dumer --profile full --only fig02 --out rerun

  # Colab and Binder open notebooks from a repository only, so their copies get a branch.
  notebooks:
    needs: check
    if: github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m pip install --constraint constraints.txt .
      - run: bash .ci/publish-notebooks python

  publish:
    needs: check
    if: github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
