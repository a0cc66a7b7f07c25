format: jb-book
root: book/index
parts:
  - caption: The paper
    chapters:
      - file: book/findings
      - file: notebooks/00-primer
      - file: notebooks/01-model
      - file: notebooks/02-value-iteration
      - file: notebooks/03-thresholds
      - file: notebooks/04-discounted-saving
      - file: notebooks/05-relative-values
      - file: notebooks/06-stationary-start
      - file: notebooks/07-results-discounted
      - file: notebooks/08-results-undiscounted
  - caption: Beyond the paper
    chapters:
      - file: notebooks/09-direct-method
      - file: notebooks/10-your-own-queue
      - file: notebooks/11-other-assumptions
      - file: notebooks/12-call-centre
      - file: notebooks/13-batches
      - file: notebooks/14-control-that-returns
  - caption: Try and check
    chapters:
      - file: book/calculator
      - file: notebooks/rerun-an-experiment
      - file: book/report
      - file: notebooks/checking-the-claims
      - file: book/notes
  - caption: How to
    chapters:
      - file: book/howto/reproduce
      - file: book/howto/solve
      - file: book/howto/sweep
      - file: book/howto/general
      - file: book/howto/publish
      - file: book/howto/contribute
  - caption: Reference
    chapters:
      - file: book/glossary
      - file: book/notation
      - file: book/api
      - file: book/commands
      - file: book/benchmark
      - file: book/references
