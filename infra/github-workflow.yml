# Copy to .github/workflows/ in your fork.
name: Publish the forecast

on:
  schedule:
    - cron: "17 */3 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  run:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version-file: .python-version
          cache: pip
      - run: pip install -r requirements.txt
      - run: nipacast run
        env:
          NIPACAST_STORE: ${{ vars.NIPACAST_STORE }}
          NIPACAST_SOURCE: ${{ vars.NIPACAST_SOURCE }}
          NIPACAST_PING_URL: ${{ secrets.NIPACAST_PING_URL }}
          AWS_ACCESS_KEY_ID: ${{ secrets.AWS_ACCESS_KEY_ID }}
          AWS_SECRET_ACCESS_KEY: ${{ secrets.AWS_SECRET_ACCESS_KEY }}
          AWS_DEFAULT_REGION: ${{ vars.AWS_DEFAULT_REGION }}
