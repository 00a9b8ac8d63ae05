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

/* About a third of the syllables that the code page orders, and nearly all of those in use. */
static const char common_hangul[] =
    "가각간갈감갑값강같개객거건걸검것게겠겨격견결겹경계고곡곤골곳공과곽관괄광괴교구국군굴굵궁"
    "권귀규균그극근글금급긋기긴길김깁깃깊까깐깜깝깥깨꺼꺾껌께껴꼬꼭꼴꾸꿈꿉뀌끄끊끌끔끝끼낄나"
    "낙난날남납낫났낮내낸낼냄냅냥너널넓넘넣네넷녀년념녕노녹논놀농높놓놔뇌누눈눌뉴느는늘능늦니"
    "닉닌닐님닙닛다닥단닫달담답당대댁댓더던덜덤데덱델도독돌동됐되된될됨됩두둔둘둡뒤뒷드득든들"
    "듬듭등디따딸땀때떠떡떤떨떴떼또뚜뛰뜀뜨뜬뜸뜻띠라락란람랑래랙랜램략량러런럼럽렇레렉렌렘려"
    "력련렬렵렷렸령례로록론롤롬롭뢰료루룹류륜률륨르른를름릅리릭린릴림립릿링마막만많말맘망맞매"
    "맥맨맵머먹먼멀멈멍멎메멘멜며면명몇모목몸못몽무묶문물뭐뮤뮬므미민믿밀밋및밑바박밖반받발밝"
    "밤방배백밴뱅버번벌범법벗베벤벨벽변별볍병보복본볼봄봅봉부북분불붙뷰브블비빈빌빔빛빠빡빨빼"
    "뺀뺨뻗뼈뿐삐사삭산살삼삽상새색샘생샤샷서석선설섬섭섰성세섹센셀셋셔션셸소속손솔솟송쇄수숙"
    "순술숨숫쉬쉰쉼슈스슬슴습슷승시식신실심십싱싸쌍쌓써썹쓰쓴쓸씀씁씨씩씹아악안앉않알앓암압았"
    "앙앞애액앨야약양어억언얻얼엄업없었엎에엔엘여역연열염엽였영옆예옛오옥온올옮옴옵와완왔왕왜"
    "외왼요욕용우욱운울움웃웅워원월웨웹위윈유육윤율으은을음응의이익인일읽잃임입있잊자작잔잘잠"
    "잡장재잰저적전절점접정제젝젠져졌조족존졸좀종좋좌주죽준줄줌줍중쥐즈즉즐증지직진질짐집짓징"
    "짜짝짧째쪽찌찍찡차착찬참창찾채책처척천철첨첩첫청체쳐초촉촘총촬최추축춘출춤충취츠측층치칙"
    "친칠침칩칭카칼캐캔캡커컨컴케켜켬켰코콜콤쾌크큰클큼큽키킨킬킴타탁탄탈탐탑탕태택탬탭터턱턴"
    "테텍텔템토톤통퇴투튜트특튼틀티틱틴팀팅파판팔팝패팩퍼펄펌페펙편펼평폐포폭폰폴폼표푸풀품풍"
    "프픈플피픽핀필핑하학한할함합항해핵핸햇했행향허헌험헤헬혀현혈협형혜호혹혼홀홈홍화확환활황"
    "회획횡효후훈휘휠휴흐흑흔흘흡흥희히힌힘";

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
    gboolean follows_capitals =
        g_unichar_isupper(letter.before[0]) && g_unichar_isupper(letter.before[1]);
    if (g_unichar_isupper(letter.code))
        return g_unichar_islower(letter.before[0]) ? 0.003 : follows_capitals ? 1 : 0.6;
    return follows_capitals ? 0.01 : 1;
}

static double western_chance(Letter letter)
{
    /* Most neighbours are ASCII, or the no-break space of French. */
    double crowding =
        letter.before[0] < 0x80 || letter.before[0] == 0xA0 || letter.code == 0xA0 ? 1 : 0.03;
    if (!g_unichar_isalpha(letter.code))
        return crowding *
               (is_among("–—‘’“”„«»…€×·©®¿¡§½\u00A0", letter.code) ? 0.003 : SIGN_CHANCE);
    gunichar small = g_unichar_tolower(letter.code);
    double share = is_among("éèà", small)                ? 0.1
                   : is_among("áíóúñäöüßçãåøêæœ", small) ? 0.04
                                                         : 0.004;
    return crowding * share * case_chance(letter);
}

static gboolean is_russian_consonant(gunichar code)
{
    return code && is_among("бвгджзклмнпрстфхцчшщ", g_unichar_tolower(code));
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
    gboolean is_cluster = is_russian_consonant(small) && is_russian_consonant(letter.before[0]);
    gboolean follows_sign = letter.before[0] == 0x2116 || letter.before[0] == 0xB1; /* № or ± */
    return share * case_chance(letter) * (is_cluster ? 0.4 : follows_sign ? 0.01 : 1);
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
    return is_among(common_hangul, letter.code) ? 0.002 : 2e-5;
}

typedef struct {
    const char *name;
    double (*chance)(Letter letter);
    gboolean has_pairs; /* of bytes */
    double mixing;      /* the chance that one of its letters touches an ASCII letter */
    double prior;
} CodePage;

static const CodePage code_pages[] = {{"Windows-1252", western_chance, FALSE, 1, 1},
                                      {"Windows-1251", cyrillic_chance, FALSE, 0.01, 0.4},
                                      {"CP932", japanese_chance, TRUE, 0.1, 0.2},
                                      {"GBK", chinese_chance, TRUE, 0.1, 0.2},
                                      {"CP949", korean_chance, TRUE, 0.1, 0.3}};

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
