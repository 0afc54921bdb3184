# Defines the target `jni_headers`. CMake's own FindJNI asks for AWT too, which a headless JDK lacks.
set(JAVA_HOME "$ENV{JAVA_HOME}" CACHE PATH "A JDK, for its jni.h")

if(NOT EXISTS "${JAVA_HOME}/include/jni.h")
  message(FATAL_ERROR "There is no include/jni.h in '${JAVA_HOME}'; pass -DJAVA_HOME=<a JDK>.")
endif()

add_library(jni_headers INTERFACE)
target_include_directories(jni_headers SYSTEM INTERFACE
  "${JAVA_HOME}/include" "${JAVA_HOME}/include/linux")
