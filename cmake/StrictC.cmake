# C11 with warnings as errors, for every target that follows.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)

add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Werror)

# -mrtm only allows the intrinsics: the code runs on any x86-64 until it calls one.
# Java never fuses a multiplication and an addition.
add_compile_options(-mrtm -ffp-contract=off)

# A symbol that was bound on first use could be first used in a transaction, and abort it each time.
add_link_options(LINKER:-z,now LINKER:-z,noexecstack)
