/* Every file format, as IRF_FORMAT(x) for the irf_format_x that its own file defines. formats.h
 * and formats.c each include this with their own meaning of the macro.
 *
 * The first that recognises a content or an extension is taken. The two that recognise least come
 * last, and take whatever is left. */
IRF_FORMAT(shtools_netcdf)
IRF_FORMAT(netcdf)
IRF_FORMAT(hdf5)
IRF_FORMAT(alm)
IRF_FORMAT(healpix)
IRF_FORMAT(freesurfer)
IRF_FORMAT(npy)
IRF_FORMAT(matrix)
IRF_FORMAT(bshc)
IRF_FORMAT(icgem)
IRF_FORMAT(grace)
IRF_FORMAT(cof)
IRF_FORMAT(shc)
IRF_FORMAT(pds)
IRF_FORMAT(dov)
IRF_FORMAT(complex_text)
IRF_FORMAT(shtools)
IRF_FORMAT(table)
