name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      # Pinned, as each version of clippy brings new lints.
      - run: rustup toolchain install 1.95.0 --profile minimal --component clippy,rustfmt
      - run: rustup default 1.95.0
      - run: cargo xtask ci

  test:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        # The first is the workspace's `rust-version`.
        toolchain: ["1.88.0", stable]
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install ${{ matrix.toolchain }} --profile minimal
      - run: rustup default ${{ matrix.toolchain }}
      - run: cargo test --workspace --locked
