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

      # .forthstrap-version needs the line `url URL`, with the git URL that you installed from.
      # The revision is that of the tool that wrote the project, until `bootstrap upgrade` moves it on.
      - name: Install bootstrap
        env:
          FORTHSTRAP_GIT: ${{ vars.FORTHSTRAP_GIT }}
        run: sh scripts/install-bootstrap.sh

      - name: Verify, test and summarise the diff
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}
        run: sh scripts/ci.sh "$BASE"
