import no_viper

LIBRARY = "foreign_mpy"

test_the_whole_library_imports_and_works = no_viper.everything_works
test_a_pico_gets_the_pin_fallback = no_viper.a_pico_gets_the_pin_fallback
