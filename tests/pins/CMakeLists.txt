foreach(set released corrected)
  add_test(NAME ${set}/pins COMMAND ${PCO_PYTHON} -B pins.py check $<TARGET_FILE:pco_program> ${set}.csv
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endforeach()
