/* The fuzzers' seeds, and every input that once broke something, without libFuzzer. */
#include "harness/support/files.h"
#include "harness/support/memory.h"
#include "tests/fuzz/targets.h"
#include "tests/support/sandbox.h"

static void replay(const char *folder, void (*target)(const uint8_t *data, size_t size))
{
    words inputs;
    assert_int_equal(folder_list(folder, &inputs, NULL), WARP_OK);
    assert_true(inputs.count > 0);
    for (size_t i = 0; i < inputs.count; i++) {
        char *path = must_format("%s/%s", folder, inputs.items[i]);
        fprintf(stderr, "# %s\n", path);
        size_t size = 0;
        char *bytes = sandbox_read(path, &size);
        target((const uint8_t *)bytes, size);
        free(bytes);
        free(path);
    }
    words_free(&inputs);
}

TEST(kept_picture_files_do_no_harm)
{
    replay("tests/fuzz/inputs/image", fuzz_image);
    replay("tests/fixtures/pictures", fuzz_image);
}

TEST(kept_texts_do_no_harm)
{
    replay("tests/fuzz/inputs/text", fuzz_text);
}

TEST(kept_plans_do_no_harm)
{
    replay("tests/fuzz/inputs/plan", fuzz_plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kept_picture_files_do_no_harm),
        cmocka_unit_test(kept_texts_do_no_harm),
        cmocka_unit_test(kept_plans_do_no_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
