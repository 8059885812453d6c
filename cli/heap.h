/* The process's heap, which is the program's to tune and not the library's. */
#ifndef CLI_HEAP_H
#define CLI_HEAP_H

/* On a circuit of some 50,000 elements, faulting in small pages takes a quarter of the run. This
 * keeps freed memory for reuse, and asks for huge pages for the first part of the heap. */
void heap_prepare(void);

#endif
