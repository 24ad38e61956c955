/* Ordinary VHDL that GHDL 2.0's synthesis lacks, said in other words. */
#ifndef SIM_DESIGN_COMPILE_REWRITES_H
#define SIM_DESIGN_COMPILE_REWRITES_H

/* The file in which GHDL's `log` reports such a construct, to be freed; or NULL. */
char *rewrite_place(const char *log);
/* That file's `text` with the construct rewritten, on the same lines, to be freed; or NULL. The
 * text has no tabs, which GHDL counts as several columns. */
char *rewrite(const char *log, const char *text);

#endif
