# The pages in headless Chromium. Only the test preset `browser` runs this: see `./run test browser`.
add_executable(browser_tests EXCLUDE_FROM_ALL)
retort_sources(browser_tests pages)
target_link_libraries(browser_tests PRIVATE retort_test_support)
add_dependencies(browser_tests retort)
add_test(NAME Browser COMMAND browser_tests CONFIGURATIONS Browser)
set_tests_properties(Browser PROPERTIES TIMEOUT 600)
