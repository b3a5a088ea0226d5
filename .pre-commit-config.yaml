# The hook calls `make lint`, so a commit meets the very checks and versions that CI does.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, mypy and the checks of imports
        entry: make lint
        language: system
        files: (\.py|\.ipynb|pyproject\.toml)$
        pass_filenames: false
