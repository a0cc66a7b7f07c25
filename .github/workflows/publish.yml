name: Publish

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency: pages

env:
  BOOK_NOTEBOOK_BRANCH: published-notebooks

jobs:
  test:
    uses: ./.github/workflows/test.yml

  build:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - name: Ask GitHub for the site's address
        run: |
          if ! address=$(gh api "repos/$GITHUB_REPOSITORY/pages" --jq .html_url); then
            echo "::error title=GitHub Pages gave no address::Under Settings → Pages, set the" \
              "source to GitHub Actions. Then run this workflow again."
            exit 1
          fi
          echo "BOOK_SITE_URL=$address" >> "$GITHUB_ENV"
        env:
          GH_TOKEN: ${{ github.token }}
      - run: make pdf
        env:
          BOOK_REPOSITORY_URL: ${{ github.server_url }}/${{ github.repository }}
          BOOK_COMMIT: ${{ github.sha }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
          retention-days: 30 # as long as GitHub lets a failed job be run again

  deploy:
    needs: [test, build]
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      id-token: write
      pages: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  # A job of its own, so that nothing that the build installs can write to the repository.
  notebooks:
    needs: deploy
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      actions: read
      contents: write
    steps:
      - uses: actions/checkout@v7
      - name: Push the downloads to the branch that Colab and Binder open
        run: |
          gh run download "$GITHUB_RUN_ID" --name github-pages --dir "$RUNNER_TEMP"
          mkdir "$RUNNER_TEMP/site"
          tar -xf "$RUNNER_TEMP/artifact.tar" -C "$RUNNER_TEMP/site"
          bash .github/push-notebooks.sh "$RUNNER_TEMP/site" "$BOOK_NOTEBOOK_BRANCH"
        env:
          GH_TOKEN: ${{ github.token }}
