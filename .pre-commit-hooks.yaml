# Both need xsdlift on the PATH. The arguments of a hook can be replaced where it is used.
- id: xsdlift-diff
  name: xsdlift diff
  description: Refuses a commit whose staged schemas break documents that were valid at HEAD.
  entry: xsdlift diff
  args: ["git::.", --against, HEAD]
  language: system
  pass_filenames: false
  always_run: true

- id: xsdlift-lint
  name: xsdlift lint
  description: Refuses a schema that is not legal.
  entry: xsdlift lint
  args: [.]
  language: system
  pass_filenames: false
  files: (?i)\.(xsd|ddf|wsdl)$
