# Writes the files `names` of `folder` to `output`, as the table that firmware.h declares.
set(text "#include \"firmware/firmware.h\"\n\nconst carried_file CARRIED_FILES[] = {\n")
foreach(name IN LISTS names)
  file(READ ${folder}/${name} bytes HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
  string(REGEX REPLACE "^include/" "" name ${name})
  string(APPEND text "    {\"${name}\", (const char[]){${bytes}0}},\n")
endforeach()
file(WRITE ${output} "${text}    {NULL, NULL},\n};\n")
