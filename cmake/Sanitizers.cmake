# Defines the target `sanitizers`, AddressSanitizer and UBSan, if the compiler has their libraries.
include(CheckCSourceCompiles)
include(CMakePushCheckState)

set(sanitize -fsanitize=address,undefined)

cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LINK_OPTIONS ${sanitize})
check_c_source_compiles("int main(void) { return 0; }" HAVE_SANITIZERS)
cmake_pop_check_state()

if(HAVE_SANITIZERS)
  add_library(sanitizers INTERFACE)
  target_compile_options(sanitizers INTERFACE ${sanitize} -fno-sanitize-recover=all -g)
  target_link_options(sanitizers INTERFACE ${sanitize})
else()
  message(NOTICE "The sanitized C tests are left out: the compiler lacks ASan or UBSan.")
endif()
