# Sets `variable` to "X(a) X(b)" for the files a.c and b.c in `folder`, so that a new rule,
# attacker or command is one new file and no edit elsewhere.
function(pco_list_descriptors variable folder)
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*.c)
  list(TRANSFORM files REPLACE "(.*)\\.c" "X(\\1)")
  list(JOIN files " " text)
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()
