/* What the library owes the program that it runs in: that program's locale, signals and child
 * processes must neither change a result nor be changed. */
#ifndef SIM_COSIM_GUEST_H
#define SIM_COSIM_GUEST_H

#include <locale.h>

/* For each simulation, as it opens and closes. */
void guest_arrive(void);
void guest_depart(void);

/* Grows in the child of each fork, where the simulations that were open have lost their threads. */
extern unsigned guest_forks;

/* The rest of the block runs in the C locale, on this thread alone. */
#define IN_C_LOCALE __attribute__((cleanup(guest_restore))) locale_t hosts_locale = guest_c_locale()
locale_t guest_c_locale(void);
void guest_restore(const locale_t *hosts);

#endif
