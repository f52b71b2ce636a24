name: bootstrap

on: [push, pull_request]

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    defaults:
      run:
        working-directory: . # the project's folder in the repository
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # the diff needs the base commit

      - name: Restore bootstrap
        id: cache
        uses: actions/cache@v5
        with:
          path: ~/.cargo/bin/bootstrap
          key: bootstrap-${{ runner.os }}-${{ runner.arch }}-${{ hashFiles('**/.forthstrap-version') }}

      - name: Install the Rust that builds it
        if: steps.cache.outputs.cache-hit != 'true'
        run: |
          rust=$(tr -d '\r' <.forthstrap-version | sed -n 's/^rust  *//p')
          rustup toolchain install "${rust:=stable}" --profile minimal --no-self-update
          echo "RUSTUP_TOOLCHAIN=$rust" >>"$GITHUB_ENV"

      # .forthstrap-version needs the line `url URL`, with the git URL that you installed from.
      # The revision is that of the tool that wrote the project, until `bootstrap upgrade` moves it on.
      - name: Install bootstrap
        if: steps.cache.outputs.cache-hit != 'true'
        env:
          FORTHSTRAP_GIT: ${{ vars.FORTHSTRAP_GIT }}
        run: sh scripts/install-bootstrap.sh

      - name: Verify, test and summarise the diff
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}
        run: sh scripts/ci.sh "$BASE"
