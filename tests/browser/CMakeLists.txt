# These test the pages, which are the same in a sanitized build.
if(NOT PCO_SANITIZE)
  find_program(PCO_PYTHON python3 HINTS /usr/bin REQUIRED)
  add_test(NAME browser/pages COMMAND ${PCO_PYTHON} -B ../scenarios/harness.py test_pages
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(browser/pages PROPERTIES
    SKIP_RETURN_CODE 77 LABELS browser TIMEOUT 600
    ENVIRONMENT "PCO_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}")
endif()
