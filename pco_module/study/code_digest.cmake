# Run with -DSOURCES=FILE;... -DOUTPUT=HEADER. Writes the SHA-256 of the files' contents.
foreach(source IN LISTS SOURCES)
  file(SHA256 ${source} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA256 digest "${digests}")
file(WRITE ${OUTPUT} "#define CODE_DIGEST \"${digest}\"\n")
