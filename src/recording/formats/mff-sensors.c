/* MFF: what the channels are, and where. */
#include "recording/formats/mff.h"

#include "base/error.h"
#include "base/text.h"

enum { TYPE_ELECTRODE, TYPE_REFERENCE }; /* other types are landmarks and points of the outline */

typedef struct {
    double number;
    gboolean is_reference;
    char *name;
    BvVec3 point;
} Sensor;

typedef struct {
    GArray *sensors;    /* Sensor: the electrodes, in the order of the channels */
    gboolean is_listed; /* so that the coordinates add none */
    BvPositions *positions;
} Net;

static void clear_sensor(gpointer sensor)
{
    g_free(((Sensor *)sensor)->name);
}

static Sensor *find_sensor(const Net *net, double number)
{
    for (guint i = 0; i < net->sensors->len; i++)
        if (g_array_index(net->sensors, Sensor, i).number == number)
            return &g_array_index(net->sensors, Sensor, i);
    return NULL;
}

static gboolean take_sensor(const BvXml *element, gpointer data, GError **error)
{
    Net *net = data;
    double number, type;
    if (!bv_xml_number(element, "number", &number, error) ||
        !bv_xml_number(element, "type", &type, error))
        return FALSE;
    if (type != TYPE_ELECTRODE && type != TYPE_REFERENCE)
        return TRUE;
    const char *name = bv_xml_text(element, "name");
    Sensor sensor = {number, type == TYPE_REFERENCE,
                     *name ? g_strdup(name) : g_strdup_printf("E%.0f", number)};
    g_array_append_val(net->sensors, sensor);
    return bv_limit_channels(net->sensors->len - 1, error); /* the reference may have no channel */
}

static gboolean take_point(const BvXml *element, gpointer data, GError **error)
{
    static const char *const landmarks[BV_N_LANDMARKS] = {
        [BV_NASION] = "^Nasion$",
        [BV_LEFT_EAR] = "^Left p(er|re)i?auricular",
        [BV_RIGHT_EAR] = "^Right p(er|re)i?auricular",
        [BV_INION] = "^Inion$"};
    Net *net = data;
    double number;
    BvVec3 point;
    if ((!net->is_listed && !take_sensor(element, net, error)) ||
        !bv_xml_number(element, "number", &number, error) ||
        !bv_xml_number(element, "x", &point.x, error) ||
        !bv_xml_number(element, "y", &point.y, error) ||
        !bv_xml_number(element, "z", &point.z, error))
        return FALSE;
    const char *name = bv_xml_text(element, "name");
    for (BvLandmark landmark = 0; *name && landmark < BV_N_LANDMARKS; landmark++)
        if (bv_text_matches(landmarks[landmark], name)) {
            bv_positions_set_landmark(net->positions, landmark, point);
            return TRUE;
        }
    Sensor *sensor = find_sensor(net, number);
    if (sensor)
        sensor->point = point;
    if (sensor && *name) {
        g_free(sensor->name);
        sensor->name = g_strdup(name);
    }
    return TRUE;
}

/* Only the reference may lack a channel, and then it comes last. */
static gboolean fits(const GArray *sensors, guint count)
{
    return sensors->len == count ||
           (sensors->len == count + 1 && g_array_index(sensors, Sensor, count).is_reference);
}

void bv_mff_describe_eeg(BvRecording *recording, int count)
{
    g_autoptr(GArray) sensors = g_array_new(FALSE, FALSE, sizeof(Sensor));
    g_array_set_clear_func(sensors, clear_sensor);
    g_autoptr(BvPositions) positions = bv_positions_new(BV_AXES_RAS);
    Net net = {sensors, FALSE, positions};
    /* The layout's own coordinates are those of a flat drawing. */
    if (!bv_mff_read_optional(recording, "sensorLayout.xml", "sensor", take_sensor, &net))
        g_array_set_size(sensors, 0);
    net.is_listed = sensors->len > 0;
    gboolean is_placed =
        bv_mff_read_optional(recording, "coordinates.xml", "sensor", take_point, &net);
    if (!fits(sensors, count)) {
        bv_recording_warn(recording,
                          _("The net has %u electrodes for %d channels, so the channels are only "
                            "numbered and have no positions."),
                          sensors->len, count);
        g_array_set_size(sensors, 0);
    }
    for (int i = 0; i < count; i++) {
        g_autofree char *label = g_strdup_printf("E%d", i + 1);
        bv_raw_name_channel(recording, i, label, "µV");
    }
    for (int i = 0; i < (int)sensors->len; i++) {
        const Sensor *sensor = &g_array_index(sensors, Sensor, i);
        if (i < count)
            bv_raw_name_channel(recording, i, sensor->name, NULL);
        if (sensor->is_reference)
            recording->stated_reference = g_intern_string(sensor->name);
        bv_positions_add(positions, sensor->name, sensor->point);
    }
    if (is_placed && positions->names->len > 0)
        recording->positions = g_steal_pointer(&positions);
}

typedef struct {
    BvRecording *recording;
    int next;
} Inputs;

/* A sensor's number is that of its socket; the channels are in the order of the list. */
static gboolean take_input(const BvXml *element, gpointer data, GError **error)
{
    Inputs *inputs = data;
    if (inputs->next == inputs->recording->n_channels)
        return bv_fail(error, BV_ERROR_INPUT, _("It lists more sensors than there are channels"));
    bv_raw_name_channel(inputs->recording, inputs->next++, bv_xml_text(element, "name"),
                        bv_xml_text(element, "unit"));
    return TRUE;
}

void bv_mff_describe_physiology(BvRecording *recording, int first)
{
    for (int i = first; i < recording->n_channels; i++) {
        g_autofree char *label = g_strdup_printf("PNS%d", i - first + 1);
        bv_raw_name_channel(recording, i, label, NULL);
        recording->channels[i].kind = BV_CHANNEL_PHYSIOLOGY;
    }
    bv_mff_read_optional(recording, "pnsSet.xml", "sensor", take_input,
                         &(Inputs){recording, first});
}
