name: bootstrap

on: [push, pull_request]

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the diff needs the base commit

      # Set the repository variable FORTHSTRAP_GIT to the git URL that you installed from.
      - name: Install bootstrap
        env:
          SOURCE: ${{ vars.FORTHSTRAP_GIT }}
        run: cargo install --locked --git "${SOURCE:?set the repository variable FORTHSTRAP_GIT}" forthstrap

      - name: Run bootstrap verify and summarise the diff
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}
        run: sh scripts/ci.sh "$BASE"
