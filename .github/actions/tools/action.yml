name: Tools
description: Node, and whatever the scripts installed in an earlier run. The runner brings Rust.

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v7
      with:
        node-version: 24
        cache: npm
    - uses: actions/cache@v6
      with:
        path: |
          ~/.cache/entrofolio
          ~/.cargo/registry
        key: ${{ github.job }}-${{ hashFiles('Cargo.lock', 'scripts/setup/**') }}
        restore-keys: ${{ github.job }}-
