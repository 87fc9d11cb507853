/* Fields that are not scalars. A vector's components come out along (theta, phi): south, then east.
 */
#include "spelling.h"

static const char *put_row(const char *head, const char *values)
{
    char text[200];
    (void)snprintf(text, sizeof text, "lon,lat,%s\n10,20,%s\n", head, values);
    return put_text("table.csv", text);
}

static void assert_field(const irf_samples *samples, irf_field_kind kind, const char *values)
{
    char text[100] = "";
    for (size_t s = 0, used = 0; s < samples->signal_count; s++)
        used += (size_t)snprintf(text + used, sizeof text - used, "%s%g", s ? "," : "",
                                 samples->values[s * samples->count]);
    assert_string_equal(text, values);
    assert_int_equal(samples->kind, kind);
}

static void headings_roles_and_flags_name_the_components(void **state)
{
    (void)state;
    static const struct {
        const char *head, *row;
        irf_sample_options options;
        irf_field_kind kind;
        const char *values;
    } cases[] = {
        {"east,north", "1,2", {0}, IRF_FIELD_VECTOR, "-2,1"},
        {"North (m/s),East (m/s)", "2,1", {0}, IRF_FIELD_VECTOR, "-2,1"},
        {"U,Q", "2,1", {0}, IRF_FIELD_SPIN_2, "1,2"},
        {"east,north", "1,2", {.field = "east,north"}, IRF_FIELD_SCALAR, "1,2"},
        {"u,v", "1,2", {0}, IRF_FIELD_SCALAR, "1,2"},
        {"v,t,u", "2,9,1", {.vector = "u,v"}, IRF_FIELD_VECTOR, "-2,1"},
        {"a,b", "1,2", {.vector = "3,4"}, IRF_FIELD_VECTOR, "-2,1"},
        {"a,b", "1,2", {.spin = 1}, IRF_FIELD_VECTOR, "1,2"},
        {"a,b", "1,2", {.spin = 2}, IRF_FIELD_SPIN_2, "1,2"},
        {"east,north", "1,2", {.spin = 1}, IRF_FIELD_VECTOR, "-2,1"},
        {"Q,U,I", "2,3,1", {.pol = true}, IRF_FIELD_POLARISED, "1,2,3"},
        {"a,b", "2,1", {.columns = "lon,lat,u,q"}, IRF_FIELD_SPIN_2, "1,2"},
        {"a,b,c,d",
         "1,3,2,4",
         {.columns = "lon,lat,east,east,north,north"},
         IRF_FIELD_VECTOR,
         "-2,1,-4,3"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_field(samples_in(put_row(cases[i].head, cases[i].row), cases[i].options),
                     cases[i].kind, cases[i].values);
}

static void components_taken_as_scalars_are_remarked(void **state)
{
    (void)state;
    (void)samples_in(put_row("uwnd,vwnd", "1,2"), NO_OPTIONS);
    assert_mentions(noted(), "--vector 'uwnd,vwnd'");
    (void)samples_in(put_row("I,Q,U", "1,2,3"), NO_OPTIONS);
    assert_mentions(warned(), "--pol");
    (void)samples_in(put_row("east", "1"), NO_OPTIONS);
    assert_mentions(noted(), "no northward partner");
}

static void components_that_do_not_pair_up_are_refused(void **state)
{
    (void)state;
    static const struct {
        irf_sample_options options;
        const char *phrase;
    } cases[] = {
        {{.columns = "lon,lat,east"}, "each east needs its north"},
        {{.columns = "lon,lat,q,value"}, "each q needs its u"},
        {{.columns = "lon,lat,east,north,value"}, "all scalars"},
        {{.columns = "lon,lat,q,u", .spin = 1}, "does not apply"},
        {{.columns = "lon,lat,re,im", .spin = 2}, "complex"},
        {{.columns = "lon,lat,east,north", .scalars_only = true}, "only scalar"},
        {{.vector = "u"}, "partner"},
        {{.vector = "u,u"}, "two different"},
        {{.spin = 2, .field = "w,w"}, "two different"},
        {{.vector = "u,x"}, "no field 'x'"},
        {{.spin = 3}, "no higher"},
        {{.spin = 2}, "in pairs"},
        {{.spin = 1, .field = "u,v"}, "--vector 'u,v'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_mentions(samples_refusal(put_row("u,v,w", "1,2,3"), cases[i].options),
                        cases[i].phrase);
}

static irf_status read_pair(const char *east, const char *north, irf_samples *samples,
                            irf_error *error)
{
    irf_input inputs[] = {irf_input_from_memory("east", east, strlen(east)),
                          irf_input_from_memory("north", north, strlen(north))};
    return irf_read_vector_from(&inputs[0], &inputs[1], &(irf_sample_options){.vector = "u,v"},
                                samples, NULL, error);
}

static void two_files_must_share_their_points(void **state)
{
    (void)state;
    const char *east = "lon lat u\n350 20 1\n30 40 3\n";
    irf_samples samples;
    irf_error error;
    assert_ok(read_pair(east, "lat lon v\n20 -10 2\n40 30 NaN\n", &samples, &error));
    assert_field(&samples, IRF_FIELD_VECTOR, "-2,1");
    assert_int_equal(samples.dropped_missing, 1);
    irf_samples_release(&samples);
    assert_int_equal(read_pair(east, "lon lat v\n350 20 2\n30 41 4\n", &samples, &error),
                     IRF_INVALID);
    assert_mentions(error.message, "north, line 3");
    assert_int_equal(read_pair(east, "lon lat v\n350 20 2\n", &samples, &error), IRF_INVALID);
    assert_mentions(error.message, "must pair up");
}

static void written_fields_come_back(void **state)
{
    (void)state;
    static const struct {
        irf_sample_options options;
        irf_field_kind kind;
        const char *values;
    } cases[] = {{{.vector = "a,b"}, IRF_FIELD_VECTOR, "-2,1"},
                 {{.spin = 2}, IRF_FIELD_SPIN_2, "1,2"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const irf_samples *samples = samples_in(put_row("a,b", "1,2"), cases[i].options);
        assert_ok(try_saving_samples("again.csv", samples, NULL, NULL));
        assert_field(samples_in("again.csv", NO_OPTIONS), cases[i].kind, cases[i].values);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(headings_roles_and_flags_name_the_components),
        cmocka_unit_test(components_taken_as_scalars_are_remarked),
        cmocka_unit_test(components_that_do_not_pair_up_are_refused),
        cmocka_unit_test(two_files_must_share_their_points),
        cmocka_unit_test(written_fields_come_back),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
