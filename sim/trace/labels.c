#include "trace/labels.h"

#include "base/error.h"

#include <glib.h>

static const label_list lists[] = {
    {" level ",
     4,
     {"SYNC", "PEDESTAL", "BURST", "COLOUR", "BLUE", "COLOUR_GREY", "BLUE_GREY", "BORDER0",
      "BORDER1", "CHARACTER", "VIDEO"}},
    {" zone ", 2, {"ZONE_BLANK", "ZONE_SYNC", "ZONE_BURST", "ZONE_ACTIVE"}},
    {" fsc ", 2, {"FSC_NTSC", "FSC_PAL_M", "FSC_443", "FSC_PAL_N"}},
    {" kind tap_kind ", 2, {"NO_KIND", "VPS", "TELETEXT", "WSS"}},
    {" vpm VPM format ",
     4,
     {"MODE_VPS", "MODE_PDC", "MODE_AUTOMATIC1", "MODE_UDT", "MODE_HEADER1", "MODE_HEADER2",
      "MODE_HEADER3", "MODE_HEADER4", "MODE_STATUS1", "MODE_STATUS2", "MODE_STATUS3",
      "MODE_STATUS4", "MODE_WSS", "MODE_AUTOMATIC2", "MODE_AUTOMATIC3", "MODE_AUTOMATIC4"}}};

const label_list *labels_for(const char *signal, unsigned width) {
    int length = (int)strlen(signal);
    length -= length > 2 && signal[length - 2] == '_' ? 2 : 0;
    g_autofree char *word = g_strdup_printf(" %.*s ", length, signal);
    for (const label_list *list = lists; list < lists + COUNT_OF(lists); list++)
        if (list->width == width && strstr(list->signals, word))
            return list;
    return NULL;
}
