#include "harness/cli/command_line.hpp"

int main(int argc, char** argv) {
  return drumbench::run_program(argc, argv);
}
