# Writes OUTPUT, a C++ file that holds the schemas, the stylesheets, the parts of the review pack and the server for Saxon.
file(GLOB_RECURSE files RELATIVE "${ROOT}" "${ROOT}/schemas/*" "${ROOT}/xslt/*" "${ROOT}/src/report/assets/*"
  "${ROOT}/src/transform/*.java" "${ROOT}/src/derive/*.xsl")
set(rows "")
foreach(name IN LISTS files)
  file(READ "${ROOT}/${name}" hex HEX)
  file(SIZE "${ROOT}/${name}" size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
  string(APPEND rows "      {\"builtin:/${name}\", std::string(\"${bytes}\", ${size})},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"base/file_system.h\"
const xsdlift::MemoryFileSystem& xsdlift::base::builtin_files() {
  static const MemoryFileSystem files({
${rows}  });
  return files;
}
")
