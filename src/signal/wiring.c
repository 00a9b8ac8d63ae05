#include "signal/wiring.h"

#include "base/error.h"
#include "signal/cleaning/block.h"

/* An electrode, or a reference whose place is unknown. */
typedef struct {
    const char *name;
    const BvVec3 *place; /* a direction on the scalp, or mm */
    int parent;          /* towards the root that stands for its group */
    int index;           /* among the wiring's electrodes, or −1 */
} Node;

typedef struct {
    int channel, plus, minus;
} Edge;

typedef struct {
    GArray *nodes, *edges;
    BvHeadKind head;
} Graph;

#define NODE(graph, i) (&g_array_index((graph)->nodes, Node, i))
#define EDGE(graph, i) (&g_array_index((graph)->edges, Edge, i))

static const BvVec3 *place_of(BvHeadKind head, const BvElectrodes *electrodes, const char *name)
{
    if (head == BV_HEAD_SCALP)
        return bv_electrodes_direction(electrodes, name);
    const BvContact *contact = electrodes ? bv_implant_find(electrodes->implant, name) : NULL;
    return contact ? &contact->place : NULL;
}

static int node_for(Graph *graph, const char *name, const BvElectrodes *electrodes)
{
    for (guint i = 0; i < graph->nodes->len; i++)
        if (bv_electrode_same(graph->head, NODE(graph, i)->name, name))
            return (int)i;
    Node node = {name, place_of(graph->head, electrodes, name), (int)graph->nodes->len, -1};
    g_array_append_val(graph->nodes, node);
    return node.parent;
}

static int root_of(const Graph *graph, int node)
{
    while (NODE(graph, node)->parent != node)
        node = NODE(graph, node)->parent;
    return node;
}

static void add_edge(Graph *graph, Edge edge)
{
    for (guint i = 0; i < graph->edges->len; i++)
        if (EDGE(graph, i)->plus == edge.plus && EDGE(graph, i)->minus == edge.minus)
            return;
    if (edge.plus == edge.minus)
        return;
    g_array_append_val(graph->edges, edge);
    NODE(graph, root_of(graph, edge.plus))->parent = root_of(graph, edge.minus);
}

/* Beside a common reference, a stray derivation such as A2–A1 floats, and tells nothing of the
 * field. */
static void drop_floating_edges(Graph *graph)
{
    g_autofree guint *uses = g_new0(guint, graph->nodes->len + 1);
    int common = -1;
    for (guint i = 0; i < graph->edges->len; i++)
        if (4 * ++uses[EDGE(graph, i)->minus] > 3 * graph->edges->len)
            common = root_of(graph, EDGE(graph, i)->minus);
    for (guint i = graph->edges->len; common >= 0 && i-- > 0;)
        if (root_of(graph, EDGE(graph, i)->plus) != common)
            g_array_remove_index(graph->edges, i);
}

static void add_electrode(BvWiring *wiring, const Graph *graph, int node, int *group_of_root)
{
    if (NODE(graph, node)->index >= 0 || !NODE(graph, node)->place)
        return;
    int index = NODE(graph, node)->index = wiring->n_electrodes++;
    int *group = &group_of_root[root_of(graph, node)];
    if (*group == 0)
        *group = ++wiring->n_groups;
    wiring->names[index] = NODE(graph, node)->name;
    BvVec3 place = *NODE(graph, node)->place;
    wiring->directions[index] = wiring->contacts ? bv_vec3_unit(place) : place;
    if (wiring->contacts)
        wiring->contacts[index] = place;
    wiring->groups[index] = *group - 1;
}

void bv_wiring_centre_groups(const BvWiring *wiring, BvMatrix *potentials)
{
    g_autoptr(BvMatrix) sums = bv_matrix_new(wiring->n_groups, potentials->cols);
    g_autofree int *sizes = g_new0(int, wiring->n_groups + 1);
    for (int i = 0; i < wiring->n_electrodes; i++) {
        bv_axpy(sums->cols, 1, BV_ROW(potentials, i), BV_ROW(sums, wiring->groups[i]));
        sizes[wiring->groups[i]]++;
    }
    for (int i = 0; i < wiring->n_electrodes; i++)
        bv_axpy(sums->cols, -1.0 / sizes[wiring->groups[i]], BV_ROW(sums, wiring->groups[i]),
                BV_ROW(potentials, i));
}

gboolean bv_wiring_shares_reference(const BvWiring *wiring)
{
    gboolean has_placed_one = TRUE;
    for (int i = 0; i < wiring->n_leads; i++)
        has_placed_one &= wiring->leads[i].reference >= 0 &&
                          wiring->leads[i].reference == wiring->leads[0].reference;
    return wiring->has_common_reference || has_placed_one;
}

/* Leads = incidence · potentials, solved by least squares. */
static BvMatrix *solve_potentials(const BvWiring *wiring, const Graph *graph)
{
    if (bv_wiring_shares_reference(wiring)) {
        BvMatrix *potentials = bv_matrix_new(wiring->n_electrodes, wiring->n_leads);
        for (int i = 0; i < wiring->n_leads; i++)
            BV_AT(potentials, wiring->leads[i].electrode, i) = 1;
        return potentials;
    }
    g_autoptr(BvMatrix) incidence = bv_matrix_new(wiring->n_leads, (int)graph->nodes->len);
    for (int i = 0; i < wiring->n_leads; i++) {
        BV_AT(incidence, i, EDGE(graph, i)->plus) = 1;
        BV_AT(incidence, i, EDGE(graph, i)->minus) = -1;
    }
    g_autoptr(BvMatrix) inverse = bv_matrix_pseudo_inverse(incidence);
    BvMatrix *potentials = bv_matrix_new(wiring->n_electrodes, wiring->n_leads);
    for (int i = 0; i < inverse->rows; i++)
        if (NODE(graph, i)->index >= 0)
            bv_axpy(inverse->cols, 1, BV_ROW(inverse, i),
                    BV_ROW(potentials, NODE(graph, i)->index));
    return potentials;
}

/* "" where it is not known, or the reader has marked the reference's own channel as bad. */
static const char *reference_of(const BvRecording *recording, const BvChannel *channel)
{
    for (int i = 0; channel->reference && i < recording->n_channels; i++) {
        const BvChannel *other = &recording->channels[i];
        if (other->is_reference && other->is_bad &&
            bv_site_same(other->electrode, channel->reference))
            return "";
    }
    return channel->reference ? channel->reference : "";
}

static BvWiring *wire(BvRecording *recording, const BvElectrodes *electrodes,
                      const GArray *channels, double rate_hz)
{
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(Node));
    g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(Edge));
    Graph graph = {nodes, edges, recording->head};
    for (guint i = 0; i < channels->len; i++) {
        int index = g_array_index(channels, int, i);
        const BvChannel *channel = &recording->channels[index];
        int plus = node_for(&graph, channel->electrode, electrodes);
        add_edge(&graph, (Edge){index, plus,
                                node_for(&graph, reference_of(recording, channel), electrodes)});
    }
    drop_floating_edges(&graph);

    BvWiring *wiring = g_atomic_rc_box_new0(BvWiring);
    *wiring = (BvWiring){bv_recording_ref(recording),
                         rate_hz,
                         (int)edges->len,
                         g_new(BvLead, edges->len + 1),
                         .names = g_new0(const char *, nodes->len + 1),
                         .directions = g_new(BvVec3, nodes->len + 1),
                         .groups = g_new0(int, nodes->len + 1),
                         .head = recording->head,
                         .has_common_reference = TRUE,
                         .artefacts = bv_block_store_new()};
    if (wiring->head == BV_HEAD_INTRACRANIAL)
        wiring->contacts = g_new(BvVec3, nodes->len + 1);
    if (wiring->contacts && electrodes && electrodes->implant)
        wiring->implant = bv_implant_ref(electrodes->implant);
    g_autofree int *group_of_root = g_new0(int, nodes->len + 1);
    for (int i = 0; i < wiring->n_leads; i++) {
        const Edge *edge = EDGE(&graph, i);
        add_electrode(wiring, &graph, edge->plus, group_of_root);
        add_electrode(wiring, &graph, edge->minus, group_of_root);
        wiring->leads[i] = (BvLead){edge->channel, NODE(&graph, edge->plus)->index,
                                    NODE(&graph, edge->minus)->index};
        wiring->has_common_reference &=
            wiring->leads[i].reference < 0 && edge->minus == EDGE(&graph, 0)->minus;
    }
    wiring->potentials = solve_potentials(wiring, &graph);
    bv_wiring_centre_groups(wiring, wiring->potentials);
    return wiring;
}

static gboolean is_usable(const BvChannel *channel, BvHeadKind head, const BvElectrodes *electrodes)
{
    return channel->kind == BV_CHANNEL_EEG && !channel->is_bad && !channel->is_reference &&
           channel->electrode && place_of(head, electrodes, channel->electrode);
}

BvWiring *bv_wiring_new(BvRecording *recording, const BvElectrodes *electrodes)
{
    if (!electrodes)
        electrodes = recording->electrodes;
    g_autoptr(GArray) channels = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) rates = g_array_new(FALSE, FALSE, sizeof(double));
    for (int i = 0; i < recording->n_channels; i++) {
        if (is_usable(&recording->channels[i], recording->head, electrodes)) {
            g_array_append_val(channels, i);
            g_array_append_val(rates, recording->channels[i].rate_hz);
        }
    }
    double rate_hz = bv_quantile((int)rates->len, (const double *)rates->data, 0.5);
    for (guint i = channels->len; i-- > 0;)
        if (g_array_index(rates, double, i) != rate_hz)
            g_array_remove_index(channels, i);
    return wire(recording, electrodes, channels, rate_hz);
}

static BvWiring *wire_like(const BvWiring *model, BvRecording *recording, const GArray *channels,
                           double rate_hz)
{
    BvElectrodes known = {model->n_electrodes, (GStrv)model->names, model->directions, NULL,
                          model->implant};
    return wire(recording, &known, channels, rate_hz);
}

BvWiring *bv_wiring_without(const BvWiring *wiring, const gboolean *dropped)
{
    g_autoptr(GArray) channels = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = 0; i < wiring->n_leads; i++)
        if (!dropped[i])
            g_array_append_val(channels, wiring->leads[i].channel);
    BvWiring *part = wire_like(wiring, wiring->recording, channels, wiring->rate_hz);
    part->whole = bv_wiring_ref(wiring->whole ? wiring->whole : (BvWiring *)wiring);
    return part;
}

BvWiring *bv_wiring_move(const BvWiring *wiring, BvRecording *recording, double rate_hz)
{
    g_autoptr(GArray) channels = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = 0; i < wiring->n_leads; i++)
        g_array_append_val(channels, i);
    return wire_like(wiring, recording, channels, rate_hz);
}

BvWiring *bv_wiring_ref(BvWiring *wiring)
{
    return g_atomic_rc_box_acquire(wiring);
}

static void clear_wiring(gpointer data)
{
    BvWiring *wiring = data;
    bv_recording_unref(wiring->recording);
    g_free(wiring->leads);
    g_free(wiring->names);
    g_free(wiring->directions);
    g_free(wiring->contacts);
    g_clear_pointer(&wiring->implant, bv_implant_unref);
    g_free(wiring->groups);
    bv_matrix_free(wiring->potentials);
    g_clear_pointer(&wiring->whole, bv_wiring_unref);
    bv_block_store_free(wiring->artefacts);
}

void bv_wiring_unref(BvWiring *wiring)
{
    g_atomic_rc_box_release_full(wiring, clear_wiring);
}

gboolean bv_wiring_is_like(const BvWiring *a, const BvWiring *b)
{
    gboolean is_like = a->head == b->head && a->rate_hz == b->rate_hz && a->n_leads == b->n_leads &&
                       a->n_electrodes == b->n_electrodes;
    for (int i = 0; is_like && i < a->n_leads; i++) {
        BvLead p = a->leads[i], q = b->leads[i];
        is_like = p.channel == q.channel && p.electrode == q.electrode &&
                  p.reference == q.reference &&
                  a->recording->channels[p.channel].gain == b->recording->channels[q.channel].gain;
    }
    for (int i = 0; is_like && i < a->n_electrodes; i++)
        is_like = bv_vec3_distance(a->directions[i], b->directions[i]) == 0;
    return is_like;
}

int bv_wiring_find(const BvWiring *wiring, const char *electrode)
{
    for (int i = 0; i < wiring->n_electrodes; i++)
        if (bv_electrode_same(wiring->head, wiring->names[i], electrode))
            return i;
    return -1;
}

int bv_wiring_find_site(const BvWiring *wiring, const char *site)
{
    int electrode = bv_wiring_find(wiring, site);
    return electrode >= 0 && bv_recording_site(wiring->recording, wiring->names[electrode])
               ? electrode
               : -1;
}

static int compare_distances(gconstpointer a, gconstpointer b, gpointer distances)
{
    double x = ((double *)distances)[*(const int *)a], y = ((double *)distances)[*(const int *)b];
    return (x > y) - (x < y);
}

int *bv_wiring_by_distance(const BvWiring *wiring, int electrode)
{
    const BvVec3 *places = wiring->contacts ? wiring->contacts : wiring->directions;
    int *order = g_new(int, wiring->n_electrodes);
    g_autofree double *distances = g_new(double, wiring->n_electrodes);
    for (int i = 0; i < wiring->n_electrodes; i++) {
        order[i] = i;
        distances[i] = bv_vec3_distance(places[i], places[electrode]);
    }
    g_qsort_with_data(order, wiring->n_electrodes, sizeof(int), compare_distances, distances);
    return order;
}

gboolean bv_wiring_require(const BvWiring *wiring, int least, const char *purpose, GError **error)
{
    if (wiring->n_electrodes < least && wiring->head == BV_HEAD_INTRACRANIAL)
        return wiring->implant
                   ? bv_fail(error, BV_ERROR_INPUT,
                             _("%s needs at least %d working contacts with positions, and this "
                               "recording has %d"),
                             purpose, least, wiring->n_electrodes)
                   : bv_fail(error, BV_ERROR_INPUT,
                             _("%s needs the contacts’ positions, from an electrode file"),
                             purpose);
    return wiring->n_electrodes >= least || bv_fail(error, BV_ERROR_INPUT,
                                                    _("%s needs at least %d working EEG electrodes "
                                                      "at known sites, and this recording has %d"),
                                                    purpose, least, wiring->n_electrodes);
}
