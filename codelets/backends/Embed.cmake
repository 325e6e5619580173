# cmake -DINPUT=text -DOUTPUT=file.c -P Embed.cmake: the text as the C array opencl_source.
file(READ ${INPUT} bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(WRITE ${OUTPUT} "const char opencl_source[] = {${bytes}0};\n")
