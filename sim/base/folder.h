#ifndef SIM_BASE_FOLDER_H
#define SIM_BASE_FOLDER_H

/* As `mkdir -p`. The first use of the folder tells if that failed. */
void make_folders(const char *path);

#endif
