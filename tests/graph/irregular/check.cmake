# Each irregular type must give exactly one error, and it must be ours.
function(compile type)
  execute_process(
    COMMAND "${COMPILER}" -std=c++20 -fsyntax-only "-I${INCLUDE}" "-DTYPE=${type}"
            "${CMAKE_CURRENT_LIST_DIR}/irregular.cpp"
    ERROR_VARIABLE messages)
  string(REPLACE ";" "," messages "${messages}")
  string(REGEX MATCHALL "error: [^\n]*" errors "${messages}")
  set(errors "${errors}" PARENT_SCOPE)
endfunction()

compile("fix<choice<function<natural, self>>>")
if(errors)
  message(FATAL_ERROR "a regular type was refused: ${errors}")
endif()

foreach(type IN ITEMS
    "choice<choice<int>>" "product<int, choice<fix<choice<sum<unit, self>>>>>" "fix<choice<self>>"
    "fix<function<self, int>>" "fix<function<function<self, int>, int>>" "fix<fix<var<1>>>" "self")
  compile("${type}")
  list(LENGTH errors count)
  if(NOT count EQUAL 1 OR NOT errors MATCHES "angelic: irregular type")
    message(FATAL_ERROR "${type} gave ${count} errors: ${errors}")
  endif()
endforeach()
