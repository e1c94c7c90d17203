// Knows nothing of Retort. It loads the shared object that it is given, calls it and unloads it, twice.

#include <iostream>

#include <dlfcn.h>

int main(int count, char** values) {
  for (int round = 0; count == 2 && round < 2; ++round) {
    void* plugin = dlopen(values[1], RTLD_NOW | RTLD_LOCAL);
    if (plugin == nullptr) {
      std::cerr << dlerror() << '\n';
      return 1;
    }
    const auto sum_up_to = reinterpret_cast<int (*)(const char*)>(dlsym(plugin, "sum_up_to"));
    std::cout << sum_up_to("60000") << ' ' << sum_up_to("(") << '\n';
    dlclose(plugin);
  }
}
