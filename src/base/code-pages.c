/* Each code page reads the bytes, and the reading whose letters are likeliest wins. The chances are
 * rough shares of each letter in that language's text. */
#include "base/code-pages.h"

#include <math.h>
#include <string.h>

#define ASCII_CHANCE 0.03
#define SIGN_CHANCE 3e-4
#define RARE_CHANCE 2e-6
#define SAME_PAGE_ODDS 30
#define BYTES_TO_WEIGH 65536
#define PLAIN_SIGNS "µμ°±²³"

/* About a quarter of the syllables that the code page orders, and nearly all of those in use. */
static const char common_hangul[] =
    "가각간갈감갑값강같개객거건걸검것게겨격견결겹경계고곡곤골곳공과곽관광괴교구국군굴궁권귀규균그"
    "극근글금급기긴길김깊까깜깨꺼껌께꼬꾸꿈끄끊끔끝끼나낙난날남납낮내낸냄너널넓넘넣네녀년념녕노녹"
    "논놀농높놓뇌누눈눌뉴느늘능늦니닌님다단닫달담답당대댁더던덜덤데도독돌동됐되된될됨됩두둔둘뒤뒷"
    "드득든들듬등디따딸땀때떠떤떨떼또뚜뛰뜀뜨뜬뜸띠라락란람랑래략량러런럼럽렇레렘려력련렬렸령례로"
    "록론롬롭료루류륜률르른를름릭리린릴림립링마막만많말맘맞매맥머먹멈멍메며면명몇모목몸못몽무문물"
    "뭐므미민밀밑및바박밖반받발밝밤방배백버번벌범법베벤벽변별병보복본볼봄봉부북분불붙뷰브블비빈빛"
    "빠빡빨뻗뼈뿐사삭산살삼상새색생서석선설섬섭성세센셀션소속손솔송쇄수숙순술숨쉬쉼슈스슬슴습승시"
    "식신실심십싱싸써쓰씀씨씩씹아악안앉않알암압았앙앞애액야약양어억언얼엄업없었엎에엔여역연열염엽"
    "였영옆예오옥온올옴와완왕왜외왼요욕용우욱운울움웃웅워원월위유육윤율으은을음응의이익인일읽임입"
    "있자작잔잘잠잡장재저적전절점접정제젠져졌조족존졸좀종좋좌주죽준줄줌중즈즉즐증지직진질짐집짓징"
    "짜짝짧째쪽찍차착찬참창찾채책처척천철첨첫청체쳐초촉총최추축춘출춤충취츠측층치칙친칠침칭카칼캐"
    "커컨컴케켜켬코콜콧쾌크큰클큼키킴타탁탄탈탐탑탕태택터턱턴테텍템토톤통퇴투튜트특틀티틱팀파판팔"
    "패팩퍼페편평폐포폭표푸풀품풍프플피픽필하학한할함합항해핵했행향허헌험헤혀현혈협형혜호혹혼홀홍"
    "화확환활황회획횡효후훈휘휴흐흔흘흡흥희히힘";

/* From the commonest to the rarest. */
static const char russian[] = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё";

typedef struct {
    gunichar code;
    gunichar before[2];  /* the nearer first */
    const guchar *bytes; /* where it starts in the code page */
} Letter;

static gboolean is_among(const char *letters, gunichar code)
{
    return g_utf8_strchr(letters, -1, code) != NULL;
}

static gboolean is_ascii_letter(gunichar code)
{
    return code < 0x80 && g_ascii_isalpha((char)code);
}

/* Words are in small letters, in capitals, or start with one. */
static double case_chance(Letter letter)
{
    if (g_unichar_isupper(letter.code))
        return g_unichar_islower(letter.before[0]) ? 0.003 : 0.5;
    return g_unichar_isupper(letter.before[0]) && g_unichar_isupper(letter.before[1]) ? 0.01 : 1;
}

static double western_chance(Letter letter)
{
    if (!g_unichar_isalpha(letter.code))
        return is_among("–—‘’“”„«»…€×·©®¿¡§½\u00A0", letter.code) ? 0.005 : SIGN_CHANCE;
    gboolean is_common = is_among("éèàáíóúñäöüßçãåøêæ", g_unichar_tolower(letter.code));
    /* Accented letters seldom stand side by side. */
    return (is_common ? 0.04 : 0.004) * case_chance(letter) * (letter.before[0] < 0x80 ? 1 : 0.03);
}

static double cyrillic_chance(Letter letter)
{
    if (!g_unichar_isalpha(letter.code))
        return is_among("–—«»…№", letter.code) ? 0.003 : SIGN_CHANCE;
    gunichar small = g_unichar_tolower(letter.code);
    const char *found = g_utf8_strchr(russian, -1, small);
    double share = found ? 0.1 * pow(0.9, (double)g_utf8_pointer_to_offset(russian, found))
                   : is_among("іїє", small) ? 0.002
                                            : 1e-4;
    return share * case_chance(letter);
}

/* All three double-byte pages put their common characters first. */
static double japanese_chance(Letter letter)
{
    if (letter.code >= 0xFF61 && letter.code <= 0xFF9F) /* half-width kana */
        return 0.006;
    return letter.code >= 0x3000 && letter.code <= 0x30FF       ? 0.004
           : letter.bytes[0] == 0x81 || letter.bytes[0] == 0x82 ? SIGN_CHANCE
           : letter.bytes[0] >= 0x88 && letter.bytes[0] <= 0x98 ? 3e-4
                                                                : RARE_CHANCE;
}

static double wide_sign_chance(Letter letter)
{
    return (letter.bytes[0] == 0xA1 || letter.bytes[0] == 0xA3) && letter.bytes[1] > 0xA0
               ? SIGN_CHANCE
               : RARE_CHANCE;
}

static double chinese_chance(Letter letter)
{
    return letter.bytes[0] < 0xB0 || letter.bytes[1] <= 0xA0 ? wide_sign_chance(letter)
           : letter.bytes[0] <= 0xD7                         ? 3e-4
                                                             : 1e-5;
}

static double korean_chance(Letter letter)
{
    if (letter.bytes[0] < 0xB0 || letter.bytes[0] > 0xC8 || letter.bytes[1] <= 0xA0)
        return wide_sign_chance(letter);
    return is_among(common_hangul, letter.code) ? 0.002 : 6e-5;
}

typedef struct {
    const char *name;
    double (*chance)(Letter letter);
    gboolean has_pairs; /* of bytes */
    double mixing;      /* the chance that one of its letters touches an ASCII letter */
    double prior;
} CodePage;

static const CodePage code_pages[] = {{"Windows-1252", western_chance, FALSE, 1, 1},
                                      {"Windows-1251", cyrillic_chance, FALSE, 0.01, 0.2},
                                      {"CP932", japanese_chance, TRUE, 0.1, 0.2},
                                      {"GBK", chinese_chance, TRUE, 0.1, 0.2},
                                      {"CP949", korean_chance, TRUE, 0.1, 0.2}};

static gboolean is_foreign_letter(gunichar code)
{
    return code >= 0x80 && g_unichar_isalpha(code) && !is_among(PLAIN_SIGNS, code);
}

/* The logarithm of the chance of `text`, which is what `page` makes of `bytes`. */
static double weigh(const CodePage *page, const char *text, const guchar *bytes, const guchar *end)
{
    double weight = log(page->prior);
    for (Letter letter = {.bytes = bytes}; *text && letter.bytes < end;
         text = g_utf8_next_char(text)) {
        gunichar code = g_utf8_get_char(text), before = letter.code;
        letter = (Letter){code, {before, letter.before[0]}, letter.bytes};
        weight += log(code < 0x80                   ? ASCII_CHANCE
                      : is_among(PLAIN_SIGNS, code) ? 0.01
                                                    : page->chance(letter));
        if ((is_foreign_letter(code) && is_ascii_letter(before)) ||
            (is_foreign_letter(before) && is_ascii_letter(code)))
            weight += log(page->mixing);
        gboolean is_single = *letter.bytes <= 0x80 || (code >= 0xFF61 && code <= 0xFF9F);
        letter.bytes += page->has_pairs && !is_single ? 2 : 1;
    }
    return weight;
}

static gboolean has_only_plain_signs(const char *text)
{
    for (; *text; text = g_utf8_next_char(text))
        if ((guchar)*text >= 0x80 && !is_among(PLAIN_SIGNS, g_utf8_get_char(text)))
            return FALSE;
    return TRUE;
}

char *bv_code_page_decode(const char *bytes, gsize length, const char **guess)
{
    const guchar *start = (const guchar *)bytes;
    const char *name = code_pages[0].name;
    g_autofree char *best = NULL;
    double best_weight = -INFINITY;
    for (const CodePage *page = code_pages; page < code_pages + G_N_ELEMENTS(code_pages); page++) {
        gsize used;
        g_autofree char *text =
            g_convert(bytes, (gssize)length, "UTF-8", page->name, &used, NULL, NULL);
        if (!text)
            continue;
        gboolean is_cut = used < length; /* a field of fixed width can end within a pair */
        double weight = weigh(page, text, start, start + MIN(used, BYTES_TO_WEIGH)) +
                        (is_cut ? log(RARE_CHANCE) : 0) +
                        (*guess == page->name ? log(SAME_PAGE_ODDS) : 0);
        if (weight <= best_weight)
            continue;
        g_free(best);
        best = g_strconcat(text, is_cut ? "\uFFFD" : "", NULL);
        best_weight = weight;
        name = page->name;
    }
    if (!best)
        best = g_convert(bytes, (gssize)length, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
    if (!has_only_plain_signs(best))
        *guess = name;
    return g_steal_pointer(&best);
}
