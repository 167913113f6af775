# pip builds this, through pyproject.toml.
drumbench_find_tbb()
find_package(nanobind CONFIG REQUIRED)
nanobind_add_module(drumbench_python NOMINSIZE NB_SUPPRESS_WARNINGS module.cpp shared_search.cpp)
target_link_libraries(drumbench_python PRIVATE drumbench_kernels drumbench_kernel_settings)
set_target_properties(drumbench_python PROPERTIES OUTPUT_NAME _core INSTALL_RPATH_USE_LINK_PATH ON)
# CMake leaves out the compiler's own folders, and a conda compiler counts the environment's among them.
set_target_properties(drumbench_python PROPERTIES INSTALL_RPATH "$<TARGET_FILE_DIR:TBB::tbb>")
install(TARGETS drumbench_python DESTINATION drumbench)
