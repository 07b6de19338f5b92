name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest
    # run-tests installs its browsers from Debian's packages. Ubuntu has them only as snaps.
    container:
      image: python:3.11-bookworm
      options: --shm-size 2g
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      # With CI set, the tests on other people's maps and courses would fail here, where those files are absent.
      - run: env -u CI ./run-tests
