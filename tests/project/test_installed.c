/* What `meson install` gives, tried as an outside programmer would. The environment names the
 * build's compiler (CC, with any sanitizer), and its folders under the prefix. */
#include "support/program.h"

#include <irf/irf.h>
#include <stdio.h>

#define FOLDERS                                                                                    \
    "top=$PWD/stage$IRF_PREFIX; lib=$top/$IRF_LIBDIR; "                                            \
    "flags() { PKG_CONFIG_PATH=$lib/pkgconfig pkg-config \"$@\" irf | "                            \
    "sed -E \"s#(-[IL])$IRF_PREFIX/(include|$IRF_LIBDIR)( |$)#\\1$top/\\2 #g\"; }; "
#define STRICT "-Wall -Wextra -pedantic -Werror"

static int install(void **state)
{
    if (enter_scratch_folder(state) != 0)
        return -1;
    run_expecting(0, "meson install -C \"$IRF_BUILD\" --no-rebuild --destdir \"$PWD/stage\"");
    return 0;
}

static void everything_is_installed(void **state)
{
    (void)state;
    run_expecting(0,
                  FOLDERS "cd \"$top\" && ls bin/irf include/irf/irf.h share/man/man1/irf.1 "
                          "share/bash-completion/completions/irf.bash && cd \"$lib\" && "
                          "ls libirf.a libirf.so libirf.so.%s",
                  irf_version());
    assert_mentions(run_expecting(0, FOLDERS "objdump -p \"$lib/libirf.so\" | grep SONAME").out,
                    "libirf.so.1\n");
    assert_mentions(run_expecting(0, FOLDERS "flags --modversion").out, irf_version());
    run_expecting(0, "grep -x 'version: %s' \"$IRF_SOURCE/CITATION.cff\"", irf_version());
}

static void exactly_the_declared_functions_are_exported(void **state)
{
    (void)state;
    const program_run run = run_expecting(
        0, FOLDERS "nm -D --defined-only \"$lib/libirf.so\" | awk '{print $3}' | sort >exported && "
                   "cat \"$top\"/include/irf/*.h | sed -nE 's/^IRF_API [^(]*(irf_\\w+)\\(.*/\\1/p' "
                   "| sort | diff - exported && cat exported");
    assert_mentions(run.out, "irf_fit_real\n");
}

/* A static library cannot hide its names, so they must not clash with a user's. */
static void the_static_library_defines_only_irf_names(void **state)
{
    (void)state;
    const program_run run = run_expecting(
        0, FOLDERS "nm -g --defined-only \"$lib/libirf.a\" >names && grep -q irf_fit_real names && "
                   "awk 'NF == 3 && $3 !~ /^(irf_|__odr_asan|\\.gomp_)/' names");
    assert_string_equal(run.out, "");
}

static void the_library_needs_no_file_formats(void **state)
{
    (void)state;
    const program_run run = run_expecting(0, FOLDERS "objdump -p \"$lib/libirf.so\" | grep NEEDED");
    require(!strstr(run.out, "hdf5") && !strstr(run.out, "fitsio"), "%s", run.out);
}

static void each_header_compiles_alone(const char *compiler)
{
    run_expecting(0,
                  FOLDERS "for header in \"$top\"/include/irf/*.h; do "
                          "echo \"#include <irf/${header##*/}>\" | "
                          "%s " STRICT " -I\"$top/include\" -fsyntax-only - || exit; done",
                  compiler);
}

static void headers_compile_as_c(void **state)
{
    (void)state;
    each_header_compiles_alone("$CC -x c -std=c11");
}

static void headers_compile_as_cpp(void **state)
{
    (void)state;
    if (run_shell("${CXX:-c++} --version").status != 0)
        skip();
    each_header_compiles_alone("${CXX:-c++} -x c++ -std=c++11");
    /* The initialisers are macros, and the functions must keep their C names. */
    const program_run run =
        run_expecting(0, FOLDERS "printf '#include <irf/irf.h>\\nirf_options o = IRF_OPTIONS_INIT; "
                                 "irf_report r = IRF_REPORT_INIT; irf_sampler_options s = "
                                 "IRF_SAMPLER_OPTIONS_INIT; const char *v = irf_version();' | "
                                 "${CXX:-c++} -x c++ " STRICT
                                 " -I\"$top/include\" -c - -o user.o && nm -u user.o");
    assert_mentions(run.out, " irf_version\n");
}

static const char *run_example(const char *name, const char *libraries)
{
    return run_expecting(0,
                         FOLDERS "$CC -std=c11 " STRICT " \"$top/share/doc/irf/examples/%s.c\" "
                                 "$(flags --cflags) %s -lm -o example && "
                                 "LD_LIBRARY_PATH=$lib ./example",
                         name, libraries)
        .out;
}

/* 1 + x + z^2 = (4/3) + x + (2/3) P_2(z). */
static void check_fit_example(const char *libraries)
{
    char expected[80];
    (void)snprintf(expected, sizeof expected, "a_00 = %.6f, a_11 = %.6f, a_20 = %.6f",
                   4 * sqrt(4 * M_PI) / 3, -sqrt(2 * M_PI / 3), 2 * sqrt(4 * M_PI / 5) / 3);
    const char *output = run_example("fit", libraries);
    assert_mentions(output, expected);
}

static void the_fit_example_runs(void **state)
{
    (void)state;
    check_fit_example("$(flags --libs)");
}

static void the_fit_example_links_statically(void **state)
{
    (void)state;
    /* Its dependencies stay shared: a static OpenBLAS would need Fortran's development files. */
    check_fit_example(
        "-L\"$lib\" -l:libirf.a $(pkg-config --libs $(flags --print-requires-private)) "
        "$(sed -n 's/^Libs.private://p' \"$lib/pkgconfig/irf.pc\")");
    run_expecting(1, "objdump -p example | grep libirf");
}

static void the_partition_example_converges(void **state)
{
    (void)state;
    const char *output = run_example("custom_partition", "$(flags --libs)");
    assert_mentions(output, "pass 2: ");
    assert_at_most(strtod(strrchr(output, ' '), NULL), 1e-10);
}

static const char *complete(const char *words, int current)
{
    return run_expecting(0,
                         FOLDERS "bash -c '. \"$0\"; COMP_WORDS=(%s); COMP_CWORD=%d; _irf irf "
                                 "\"${COMP_WORDS[COMP_CWORD]}\" \"${COMP_WORDS[COMP_CWORD-1]}\"; "
                                 "echo \"${COMPREPLY[*]}\"' "
                                 "\"$top/share/bash-completion/completions/irf.bash\"",
                         words, current)
        .out;
}

static void bash_completes_commands_options_and_choices(void **state)
{
    (void)state;
    assert_string_equal(complete("irf sy", 1), "synth\n");
    assert_string_equal(complete("irf fit data.txt --sm", 3), "--smooth\n");
    assert_string_equal(complete("irf fit data.txt --engine r", 4), "rings\n");
    assert_string_equal(complete("irf sample fib", 2), "fibonacci\n");
    assert_string_equal(complete("irf fit da", 2), "\n");
}

static void the_man_page_has_every_option(void **state)
{
    (void)state;
    const program_run run = run_expecting(
        0, FOLDERS "irf --completion | grep -oE -- '--[a-z-]+' | sort -u | grep -vx -- --version | "
                   "while read -r flag; do tr -d '\\\\' <\"$top/share/man/man1/irf.1\" | "
                   "grep -q -- \"$flag\" && echo \"$flag\" || exit 1; done");
    assert_mentions(run.out, "--max-iterations");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everything_is_installed),
        cmocka_unit_test(exactly_the_declared_functions_are_exported),
        cmocka_unit_test(the_static_library_defines_only_irf_names),
        cmocka_unit_test(the_library_needs_no_file_formats),
        cmocka_unit_test(headers_compile_as_c),
        cmocka_unit_test(headers_compile_as_cpp),
        cmocka_unit_test(the_fit_example_runs),
        cmocka_unit_test(the_fit_example_links_statically),
        cmocka_unit_test(the_partition_example_converges),
        cmocka_unit_test(bash_completes_commands_options_and_choices),
        cmocka_unit_test(the_man_page_has_every_option),
    };
    return cmocka_run_group_tests(tests, install, leave_scratch_folder);
}
