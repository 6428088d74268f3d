- id: pipespec-check
  name: pipespec check
  description: Refuses a commit whose specs are invalid or fail a check.
  entry: pipespec check
  language: python
  files: ^specs/[^/]+\.ya?ml$
