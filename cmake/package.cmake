# What `cmake --install` installs, and the .deb that `cpack` makes of it.
add_custom_command(OUTPUT xsdlift.1 completions/xsdlift
  COMMAND ${CMAKE_COMMAND} -E make_directory completions
  COMMAND xsdlift --print-man-page > xsdlift.1
  COMMAND xsdlift --print-completion > completions/xsdlift
  DEPENDS xsdlift)
add_custom_target(manual ALL DEPENDS xsdlift.1 completions/xsdlift)

install(TARGETS xsdlift)
install(DIRECTORY schemas xslt corpus examples DESTINATION ${CMAKE_INSTALL_DATADIR}/xsdlift)
install(FILES ${PROJECT_BINARY_DIR}/xsdlift.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/completions/xsdlift DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md CONTRIBUTING.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The xsdlift maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION text)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libpq5, libmariadb3, libcurl4, libsaxonhe-java, default-jre-headless")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Every verdict comes with a witness document, and every migration is checked by\na round trip. The corrections of 3GPP's MCPTT configuration are built in.")
include(CPack)
