/* An XML file, record by record, so that memory does not grow with it. */
#pragma once

#include <glib.h>

typedef struct BvXml BvXml;

typedef gboolean (*BvXmlTaker)(const BvXml *record, gpointer data, GError **error);
/* Hands over each element that is called `name`, with all inside it. Namespaces are ignored. */
gboolean bv_xml_read(const char *path, const char *name, BvXmlTaker take, gpointer data,
                     GError **error);

/* The first child that is called `name`, or NULL. `element` may be NULL. */
const BvXml *bv_xml_child(const BvXml *element, const char *name);
/* The next sibling of the same name, or NULL. */
const BvXml *bv_xml_next(const BvXml *element);

/* These take a child's name, an attribute's, or NULL for the element itself. */
/* Trimmed and on one line; "" if it is not there. */
const char *bv_xml_text(const BvXml *element, const char *name);
/* An error if it is not there, or is no number. */
gboolean bv_xml_number(const BvXml *element, const char *name, double *number, GError **error);
