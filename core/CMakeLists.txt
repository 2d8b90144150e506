borda_library(borda_core)
target_link_libraries(borda_core PRIVATE Eigen3::Eigen Boost::headers)
