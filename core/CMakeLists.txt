borda_library(borda_core 1)
target_link_libraries(borda_core PRIVATE Eigen3::Eigen Boost::headers)
target_compile_options(borda_core PRIVATE $<$<CONFIG:Release>:-O2>)
