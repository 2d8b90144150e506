borda_library(borda_drivers 1 <fmt/format.h>)
target_link_libraries(borda_drivers PUBLIC borda_core fmt::fmt PRIVATE Boost::headers Threads::Threads)
