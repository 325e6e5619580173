# Finds the libraries, and gathers them in the target ohmstar_dependencies.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)

# 1.4 also installs 1.3's names, so it is asked for first.
pkg_search_module(STARPU REQUIRED IMPORTED_TARGET starpumpi-1.4 starpumpi-1.3)
pkg_check_modules(LIBS REQUIRED IMPORTED_TARGET hwloc jansson muparser)

# Debian keeps the parallel NetCDF beside the serial one, and its .pc file names the wrong headers.
set(netcdf_mpi_dir /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/netcdf/mpi)
find_library(NETCDF_LIBRARY NAMES netcdf_mpi netcdf REQUIRED)
if(NETCDF_LIBRARY MATCHES netcdf_mpi)
  find_path(NETCDF_INCLUDE_DIR netcdf.h HINTS ${netcdf_mpi_dir}/include REQUIRED)
else()
  find_path(NETCDF_INCLUDE_DIR netcdf.h REQUIRED)
endif()

add_library(ohmstar_dependencies INTERFACE)
target_include_directories(ohmstar_dependencies SYSTEM INTERFACE ${NETCDF_INCLUDE_DIR})
target_compile_definitions(ohmstar_dependencies INTERFACE
                           DISABLE_CUSPARSE_DEPRECATED CL_TARGET_OPENCL_VERSION=120)
target_link_libraries(ohmstar_dependencies INTERFACE PkgConfig::STARPU PkgConfig::LIBS MPI::MPI_C
                      ${NETCDF_LIBRARY} Threads::Threads m)

# StarPU's headers include those of the devices that it was built for.
find_file(STARPU_CONFIG_HEADER starpu_config.h HINTS ${STARPU_INCLUDE_DIRS} REQUIRED)
file(STRINGS ${STARPU_CONFIG_HEADER} starpu_features REGEX "^#define STARPU_USE_")
if(starpu_features MATCHES "STARPU_USE_CUDA ")
  find_package(CUDAToolkit REQUIRED)
  target_link_libraries(ohmstar_dependencies INTERFACE CUDA::cudart)
else()
  set(OHMSTAR_CUDA OFF)
endif()
if(OHMSTAR_CUDA AND CUDAToolkit_NVCC_EXECUTABLE)
  # A100, H100 and, where nvcc knows it, B200; later GPUs compile the PTX.
  if(NOT CMAKE_CUDA_ARCHITECTURES)
    set(CMAKE_CUDA_ARCHITECTURES 80 90-real)
    if(CUDAToolkit_VERSION VERSION_GREATER_EQUAL 12.8)
      list(APPEND CMAKE_CUDA_ARCHITECTURES 100-real)
    endif()
  endif()
  set(CMAKE_CUDA_COMPILER ${CUDAToolkit_NVCC_EXECUTABLE})
  set(CMAKE_CUDA_RUNTIME_LIBRARY Shared)
  enable_language(CUDA)
else()
  set(OHMSTAR_CUDA OFF)
endif()
if(starpu_features MATCHES "STARPU_USE_OPENCL ")
  find_package(OpenCL REQUIRED)
  target_link_libraries(ohmstar_dependencies INTERFACE OpenCL::OpenCL)
else()
  set(OHMSTAR_OPENCL OFF)
endif()
