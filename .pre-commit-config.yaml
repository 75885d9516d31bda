# pip install pre-commit && pre-commit install
# The hooks use the pinned tools of .venv, which `./run setup` makes. They are the quick checks of .ci/run.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy src
        language: system
        files: ^src/
        pass_filenames: false
      - id: lint-imports
        name: import contracts
        entry: .venv/bin/lint-imports --no-cache
        language: system
        files: ^(src/|pyproject.toml)
        pass_filenames: false
