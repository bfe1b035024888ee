# The core as WebAssembly, and the page around it. tools/web has built the libraries into CMAKE_FIND_ROOT_PATH.
add_executable(xsdlift_unicode_table IMPORTED)
set_target_properties(xsdlift_unicode_table PROPERTIES IMPORTED_LOCATION ${PROJECT_BINARY_DIR}/unicode_table)
target_compile_definitions(xsdlift_core PUBLIC FMT_HEADER_ONLY)

set(page ${PROJECT_SOURCE_DIR}/tools/page)
add_executable(core)
target_link_libraries(core PRIVATE xsdlift_page)
# At -O2 the link would run binaryen, and conda-forge's is too old for its emscripten. The objects are optimised already.
target_link_options(core PRIVATE -O1 -sASSERTIONS=0 -Wl,--strip-all --no-entry --js-library=${page}/imports.js
  -sENVIRONMENT=worker -sMODULARIZE -sEXPORT_NAME=loadCore -sDYNAMIC_EXECUTION=0 -sFILESYSTEM=0
  -sSTACK_SIZE=8MB -sINITIAL_MEMORY=64MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB
  -sEXPORTED_FUNCTIONS=_malloc,_free,_run_job -sEXPORTED_RUNTIME_METHODS=HEAPU8 -sINCOMING_MODULE_JS_API=instantiateWasm)
set_target_properties(core PROPERTIES LINK_DEPENDS ${page}/imports.js)

file(GLOB parts CONFIGURE_DEPENDS ${page}/*.html ${page}/*.css ${page}/*.js ${page}/*.py)
add_custom_command(OUTPUT xsdlift.html
  COMMAND python3 ${page}/bundle.py ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}
  DEPENDS core ${parts} ${embedded} VERBATIM)
add_custom_target(page ALL DEPENDS xsdlift.html)
