# Writes OUTPUT, a C++ file that holds the schemas, the stylesheets and the parts of the review pack.
file(GLOB_RECURSE files RELATIVE "${ROOT}" "${ROOT}/schemas/*" "${ROOT}/xslt/*" "${ROOT}/src/report/assets/*")
set(rows "")
foreach(name IN LISTS files)
  file(READ "${ROOT}/${name}" hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
  string(APPEND rows "      {\"builtin:/${name}\", \"${bytes}\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"base/files.h\"
std::span<const xsdlift::EmbeddedFile> xsdlift::embedded_files() {
  static const EmbeddedFile files[] = {
${rows}  };
  return files;
}
")
