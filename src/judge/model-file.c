/* A model's file: JSON, with the weights as little-endian floats in base64. */
#include "base/error.h"
#include "judge/model-resource.h"
#include "judge/model.h"

#include <glib/gstdio.h>
#include <string.h>

#define FORMAT "beamview-model"
#define LARGEST_FILE (4 << 20)
#define LARGEST_WEIGHT 1e6F

static BvModel *in_use;

BvModel *bv_model_new(void)
{
    BvModel *model = g_new0(BvModel, 1);
    model->about = json_object_new();
    return model;
}

void bv_model_free(BvModel *model)
{
    g_free(model->name);
    json_object_unref(model->about);
    g_free(model);
}

/* The same both ways. */
static void copy_little_endian(void *to, const void *from, gsize length)
{
    for (gsize at = 0; at < length; at += sizeof(guint32)) {
        guint32 word;
        memcpy(&word, (const char *)from + at, sizeof word);
        word = GUINT32_TO_LE(word);
        memcpy((char *)to + at, &word, sizeof word);
    }
}

GBytes *bv_model_to_bytes(const BvModel *model)
{
    gsize length = sizeof(BvNetwork) * model->n_networks;
    g_autofree guchar *bytes = g_malloc(length);
    copy_little_endian(bytes, model->networks, length);
    g_autofree char *weights = g_base64_encode(bytes, length),
                    *checksum = g_compute_checksum_for_data(G_CHECKSUM_SHA256, bytes, length);
    g_autoptr(JsonObject) object = json_object_new();
    json_object_set_string_member(object, "format", FORMAT);
    json_object_set_int_member(object, "version", BV_MODEL_VERSION);
    json_object_set_object_member(object, "about", bv_json_copy(model->about));
    json_object_set_string_member(object, "sha256", checksum);
    json_object_set_string_member(object, "weights", weights);
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), object);
    g_autofree char *text = json_to_string(root, TRUE);
    char *line = g_strconcat(text, "\n", NULL);
    return g_bytes_new_take(line, strlen(line));
}

static gboolean take_weights(BvModel *model, JsonObject *object)
{
    const char *text = bv_json_get_string(object, "weights");
    gsize length = 0;
    g_autofree guchar *bytes = text ? g_base64_decode(text, &length) : NULL;
    if (length == 0 || length % sizeof(BvNetwork) != 0 || length > sizeof model->networks)
        return FALSE;
    g_autofree char *checksum = g_compute_checksum_for_data(G_CHECKSUM_SHA256, bytes, length);
    g_autofree float *weights = g_malloc(length);
    copy_little_endian(weights, bytes, length);
    for (gsize i = 0; i < length / sizeof(float); i++)
        if (!(fabsf(weights[i]) < LARGEST_WEIGHT))
            return FALSE;
    memcpy(model->networks, weights, length);
    model->n_networks = (int)(length / sizeof(BvNetwork));
    return g_strcmp0(checksum, bv_json_get_string(object, "sha256")) == 0;
}

static BvModel *parse(const char *text, gsize length, GError **error)
{
    g_autoptr(JsonParser) parser = json_parser_new();
    JsonNode *root = json_parser_load_from_data(parser, text, (gssize)length, NULL)
                         ? json_parser_get_root(parser)
                         : NULL;
    JsonObject *object = root && JSON_NODE_HOLDS_OBJECT(root) ? json_node_get_object(root) : NULL;
    double version = 0;
    if (!object || g_strcmp0(bv_json_get_string(object, "format"), FORMAT) != 0)
        return bv_refuse(error, _("This is no model of Beamview’s, or it is cut off"));
    if (!bv_json_get_number(object, "version", &version) || version != BV_MODEL_VERSION)
        return bv_refuse(error, _("The model is of version %g, and this Beamview reads version %d"),
                         version, BV_MODEL_VERSION);
    g_autoptr(BvModel) model = bv_model_new();
    if (!take_weights(model, object))
        return bv_refuse(error, _("The model’s weights are damaged"));
    return g_steal_pointer(&model);
}

BvModel *bv_model_read(const char *path, GError **error)
{
    GStatBuf status;
    if (g_stat(path, &status) == 0 && (!S_ISREG(status.st_mode) || status.st_size > LARGEST_FILE))
        return bv_refuse(error, _("This is no model of Beamview’s, or it is cut off"));
    g_autofree char *text = NULL;
    gsize length;
    BvModel *model =
        g_file_get_contents(path, &text, &length, error) ? parse(text, length, error) : NULL;
    if (model)
        model->name = g_filename_display_basename(path);
    return model;
}

gboolean bv_model_use(const char *path, GError **error)
{
    BvModel *model = bv_model_read(path, error);
    if (!model)
        return FALSE;
    g_clear_pointer(&in_use, bv_model_free);
    in_use = model;
    return TRUE;
}

const BvModel *bv_model_in_use(void)
{
    static GMutex lock;
    g_mutex_lock(&lock);
    if (!in_use) {
        g_autoptr(GBytes) bytes = g_resource_lookup_data(
            bv_model_get_resource(), "/org/beamview/Beamview/model.json", 0, NULL);
        in_use = parse(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL);
    }
    const BvModel *model = in_use;
    g_mutex_unlock(&lock);
    g_assert(model);
    return model;
}
