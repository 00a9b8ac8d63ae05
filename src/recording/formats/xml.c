#include "recording/formats/xml.h"

#include "base/error.h"
#include "base/lines.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define LONGEST_LINE_MB 128 /* some writers break no lines */
#define LARGEST_RECORD_MB 64
#define DEEPEST 64
#define LARGEST_NUMBER 1e18

/* An attribute is kept as a child. */
struct BvXml {
    char *name;
    GString *text;
    BvXml *parent, *first_child, *last_child, *sibling;
};

typedef struct {
    const char *name;
    BvXmlTaker take;
    gpointer data;
    GPtrArray *elements; /* of the record in hand; it owns them */
    BvXml *open;         /* NULL between records */
    gsize bytes;
    int depth;
} Reading;

static void free_element(gpointer data)
{
    BvXml *element = data;
    g_free(element->name);
    g_string_free(element->text, TRUE);
    g_free(element);
}

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static void open_element(Reading *reading, const char *name)
{
    BvXml *element = g_new(BvXml, 1), *parent = reading->open;
    *element = (BvXml){g_strdup(name), g_string_new(NULL), parent};
    g_ptr_array_add(reading->elements, element);
    if (parent) {
        *(parent->last_child ? &parent->last_child->sibling : &parent->first_child) = element;
        parent->last_child = element;
    }
    reading->open = element;
    reading->bytes += sizeof *element + sizeof *element->text + strlen(name);
}

static void add_text(Reading *reading, const char *text, gsize length)
{
    g_string_append_len(reading->open->text, text, (gssize)length);
    reading->bytes += length;
}

static void close_element(Reading *reading)
{
    GString *text = reading->open->text;
    g_autofree char *tidy = bv_text_decode_field(text->str, text->len);
    g_string_assign(text, tidy);
    reading->open = reading->open->parent;
}

static void check_size(const Reading *reading, GError **error)
{
    if (reading->depth > DEEPEST || reading->bytes > (gsize)LARGEST_RECORD_MB << 20)
        g_set_error(error, BV_ERROR, BV_ERROR_INPUT,
                    _("An element exceeds %d MB or %d levels, which is the limit"),
                    LARGEST_RECORD_MB, DEEPEST);
}

static void on_start(GMarkupParseContext *context, const char *name, const char **attributes,
                     const char **values, gpointer data, GError **error)
{
    Reading *reading = data;
    reading->depth++;
    if (reading->open || g_str_equal(local_name(name), reading->name)) {
        open_element(reading, local_name(name));
        for (int i = 0; attributes[i]; i++) {
            open_element(reading, attributes[i]);
            add_text(reading, values[i], strlen(values[i]));
            close_element(reading);
        }
    }
    check_size(reading, error);
}

static void on_text(GMarkupParseContext *context, const char *text, gsize length, gpointer data,
                    GError **error)
{
    Reading *reading = data;
    if (reading->open)
        add_text(reading, text, length);
    check_size(reading, error);
}

static void on_end(GMarkupParseContext *context, const char *name, gpointer data, GError **error)
{
    Reading *reading = data;
    reading->depth--;
    if (!reading->open)
        return;
    close_element(reading);
    if (reading->open)
        return;
    reading->take(reading->elements->pdata[0], reading->data, error);
    g_ptr_array_set_size(reading->elements, 0);
    reading->bytes = 0;
}

/* Line by line, because GMarkup takes only UTF-8. */
static gboolean parse(GMarkupParseContext *context, BvLines *lines, GError **error)
{
    for (const char *line; (line = bv_lines_next(lines));)
        if (!g_markup_parse_context_parse(context, line, -1, error) ||
            !g_markup_parse_context_parse(context, "\n", 1, error))
            return FALSE;
    return bv_lines_check(lines, error) && g_markup_parse_context_end_parse(context, error);
}

gboolean bv_xml_read(const char *path, const char *name, BvXmlTaker take, gpointer data,
                     GError **error)
{
    static const GMarkupParser parser = {on_start, on_end, on_text};
    g_autoptr(BvLines) lines = bv_lines_open(path, LONGEST_LINE_MB, error);
    if (!lines)
        return FALSE;
    g_autoptr(GPtrArray) elements = g_ptr_array_new_with_free_func(free_element);
    Reading reading = {name, take, data, elements};
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &reading, NULL);
    g_autoptr(GError) cause = NULL;
    if (parse(context, lines, &cause))
        return TRUE;
    if (cause->domain == G_MARKUP_ERROR)
        return bv_fail(error, BV_ERROR_INPUT, _("The XML is damaged or cut off at line %u"),
                       bv_lines_number(lines));
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

static const BvXml *first_named(const BvXml *element, const char *name)
{
    while (element && !g_str_equal(element->name, name))
        element = element->sibling;
    return element;
}

const BvXml *bv_xml_child(const BvXml *element, const char *name)
{
    return element ? first_named(element->first_child, name) : NULL;
}

const BvXml *bv_xml_next(const BvXml *element)
{
    return first_named(element->sibling, element->name);
}

const char *bv_xml_text(const BvXml *element, const char *name)
{
    const BvXml *found = name ? bv_xml_child(element, name) : element;
    return found ? found->text->str : "";
}

gboolean bv_xml_number(const BvXml *element, const char *name, double *number, GError **error)
{
    const char *text = bv_xml_text(element, name);
    return (bv_text_to_number(text, number) && fabs(*number) < LARGEST_NUMBER) ||
           bv_fail(error, BV_ERROR_INPUT, _("The header has “%s” in place of a valid %s"), text,
                   name ? name : element->name);
}
