#include "support/support.h"

#include "base/csv.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

static void test_decoding(void)
{
    static const char *const cases[][2] = {{"\xEF\xBB\xBFµV", "µV"},
                                           {"\xB5V", "µV"},
                                           {"äöü \xB5", "äöü \uFFFD"},
                                           {"Gr\xF6\xDF"
                                            "e",
                                            "Größe"},
                                           {"\x83\xCAV", "μV"},
                                           {"\xD5\xC5\xC8\xFD", "张三"},
                                           {" a\tb\x01 ", "a b"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = bv_text_decode_field(cases[i][0], strlen(cases[i][0]));
        g_assert_cmpstr(text, ==, cases[i][1]);
    }
    const char *guess = NULL;
    g_autofree char *wide = bv_text_decode("\xFF\xFE\xB5\0V\0", 6, &guess);
    g_assert_cmpstr(wide, ==, "µV");
}

static void test_code_pages(void)
{
    static const char *const cases[][2] = {
        {"CP1251", "Глаза закрыты|Фото|ФОТО|ЭКГ|мкВ|Сон|ОГ|Иванов И.И.|ГВ 3 мин|спайк в T3|Ёлкин"},
        {"CP949", "눈 감음|발작|김철수|과호흡 시작|광자극 10Hz|수면|T3에서 극파|뇌파|기침|μV"},
        {"GBK", "睁眼|闭眼|过度换气|发作|王伟|李娜|闪光刺激 10Hz|睡眠|棘波|μV"},
        {"CP932", "開眼|閉眼|過呼吸|てんかん|山田 太郎|光刺激 10Hz|ｽﾊﾟｲｸ|体動"},
        {"CP1252", "Müller|yeux fermés|à 3 Hz|Übung|sueño|convulsão|37 °C|µV|Größe|été|a – b"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(GStrv) texts = g_strsplit(cases[i][1], "|", -1);
        for (GStrv text = texts; *text; text++) {
            g_autofree char *bytes = g_convert(*text, -1, cases[i][0], "UTF-8", NULL, NULL, NULL);
            g_autofree char *decoded = bv_text_decode_field(bytes, strlen(bytes));
            g_assert_cmpstr(decoded, ==, *text);
        }
    }
    const char *guess = NULL;
    g_free(bv_text_decode("\xB5V", 2, &guess));
    g_assert_null(guess);
    g_autofree char *cut = bv_text_decode("\xB0\xFA\xC8\xA3\xC8\xED\xBD\xC3\xC0", 9, &guess);
    g_assert_cmpstr(cut, ==, "과호흡시\uFFFD");
    g_assert_cmpstr(guess, ==, "CP949");
}

static void test_any_bytes_become_utf8(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 5000; i++) {
        guint32 bytes[] = {g_rand_int(random), g_rand_int(random)};
        const char *guess = NULL;
        g_autofree char *text = bv_text_decode((const char *)bytes, i % 9, &guess);
        g_assert_true(g_utf8_validate(text, -1, NULL));
    }
}

static void test_numbers(void)
{
    double number, three[3];
    static const char *const good[] = {"-1.5", " -1,5 ", "−1.5", "-15e-1", "－１．５"};
    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        g_assert_true(bv_text_to_number(good[i], &number));
        g_assert_cmpfloat(number, ==, -1.5);
    }
    static const char *const bad[] = {"",    " ",   "1.5 s", "1,23.5", "1.234.5",
                                      "nan", "inf", "1e999", "1 2"};
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(bv_text_to_number(bad[i], &number));
    static const char *const grouped[] = {"1,234.5", "1.234,5", "1 234,5", "1'234.5"};
    for (gsize i = 0; i < G_N_ELEMENTS(grouped); i++) {
        g_assert_true(bv_text_to_number(grouped[i], &number));
        g_assert_cmpfloat(number, ==, 1234.5);
    }
    g_assert_true(bv_text_to_numbers("1, 2.5,-3", 3, three));
    g_assert_cmpfloat(three[1], ==, 2.5);
    g_assert_false(bv_text_to_numbers("1,2", 3, three));
    int date[4];
    g_assert_cmpint(bv_text_integers("on 09.12-2021", 4, date), ==, 3);
    g_assert_true(date[0] == 9 && date[1] == 12 && date[2] == 2021);
}

static void expect_text(BvShortText text, const char *expected)
{
    g_assert_cmpstr(text.text, ==, expected);
}

static void test_labels(void)
{
    expect_text(bv_text_time(59.9996, 3), "01:00.000");
    expect_text(bv_text_time(3723.4, 1), "1:02:03.4");
    expect_text(bv_text_time(-5, 0), "−00:05");
    expect_text(bv_text_amount(-0.012345), "−0.0123");
    expect_text(bv_text_amount(1234.6), "1235");
    g_assert_cmpfloat(bv_round_nicely(340), ==, 200);
    g_assert_cmpfloat(bv_ceil_nicely(340), ==, 400);
}

static void test_choices(void)
{
    static const BvChoice choices[] = {{"one"}, {"two"}, {NULL}};
    GError *error = NULL;
    g_assert_cmpint(bv_choice_find(choices, "TWO", NULL), ==, 1);
    g_assert_cmpint(bv_choice_find(choices, "three", &error), ==, -1);
    test_assert_refused(&error, "one, two");
}

static void test_csv_cells(void)
{
    static const char *const cells[] = {"=1+1", "+x", "-x", "@x", "\t=1", "-", "a,\"b\"", "Fp1-F7"};
    g_autofree char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    for (int i = 0; i < (int)G_N_ELEMENTS(cells); i++)
        bv_csv_text(stream, i, cells[i]);
    bv_csv_number(stream, 8, NAN);
    bv_csv_number(stream, 9, -0.25);
    fclose(stream);
    g_assert_cmpstr(text, ==, "'=1+1,'+x,'-x,'@x,'\t=1,-,\"a,\"\"b\"\"\",Fp1-F7,,-0.25");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/text/decoding", test_decoding);
    g_test_add_func("/text/code-pages", test_code_pages);
    g_test_add_func("/text/any-bytes-become-utf8", test_any_bytes_become_utf8);
    g_test_add_func("/text/numbers", test_numbers);
    g_test_add_func("/text/labels", test_labels);
    g_test_add_func("/text/choices", test_choices);
    g_test_add_func("/text/csv-cells", test_csv_cells);
    return g_test_run();
}
