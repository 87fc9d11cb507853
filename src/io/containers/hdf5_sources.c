/* Where a dataset's numbers really lie. HDF5 reads as zeros whatever was never written, is cut from
 * an external file or belongs to a missing source of a virtual dataset, and they would pass for
 * data. The files that hold them are inputs too, which no output may replace. */
#include "io/containers/hdf5_state.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_DEPTH = 8 };

typedef struct search {
    irf_hdf5 *file;
    const char *path;           /* of the dataset, for messages */
    const char *const *outputs; /* when given, these are checked, and the dataset is not */
    size_t output_count;
    int depth;
} search;

static void visit_dataset(search *work, hid_t dataset);

static void refuse(search *work, const char *before, const char *name, const char *after)
{
    if (!work->outputs && irf_hdf5_usable(work->file))
        irf_set_error(&work->file->failure, IRF_INVALID, "%s: %s %s%s%s", work->file->name,
                      work->path, before, name, after);
}

static void visit_file(search *work, const char *name)
{
    struct stat source, output;
    for (size_t i = 0; i < work->output_count && stat(name, &source) == 0; i++) {
        const char *path = work->outputs[i];
        if (path &&
            (strcmp(path, "-") ? stat(path, &output) : fstat(STDOUT_FILENO, &output)) == 0 &&
            source.st_dev == output.st_dev && source.st_ino == output.st_ino)
            irf_set_error(&work->file->failure, IRF_INVALID,
                          "the output %s would replace %s, which holds data of the input %s; "
                          "choose another name",
                          path, name, work->file->name);
    }
}

static herr_t follow_link(const char *parent, const char *group, const char *child,
                          const char *object, unsigned *flags, hid_t access, void *work)
{
    (void)group, (void)child, (void)object, (void)flags, (void)access;
    visit_file(work, parent);
    return 0;
}

/* Visits every file along a chain of external links. */
static hid_t open_object(search *work, hid_t place, const char *path)
{
    const hid_t access = H5Pcreate(H5P_LINK_ACCESS);
    (void)H5Pset_elink_cb(access, follow_link, work);
    const hid_t object = H5Oopen(place, path, access);
    irf_hdf5_drop(access);
    char name[PATH_MAX];
    if (H5Fget_name(object, name, sizeof name) > 0)
        visit_file(work, name);
    return object;
}

static bool find_in(const char *folder, size_t length, const char *name, char path[PATH_MAX])
{
    return snprintf(path, PATH_MAX, "%.*s%s%s", (int)length, folder, length ? "/" : "", name) <
               PATH_MAX &&
           access(path, F_OK) == 0;
}

static bool find_beside(const char *file, const char *name, char path[PATH_MAX])
{
    const char *slash = strrchr(file, '/');
    return slash && find_in(file, (size_t)(slash - file), name, path);
}

/* In the order in which HDF5 looks: see H5Pset_virtual in its reference manual. */
static bool find_source(hid_t dataset, const char *name, char path[PATH_MAX])
{
    char parent[PATH_MAX] = "", prefix[PATH_MAX] = "", resolved[PATH_MAX];
    (void)H5Fget_name(dataset, parent, sizeof parent);
    if (name[0] == '/' && find_in("", 0, name, path))
        return true;
    name = name[0] == '/' ? strrchr(name, '/') + 1 : name;
    const hid_t access = H5Dget_access_plist(dataset);
    (void)H5Pget_virtual_prefix(access, prefix, sizeof prefix);
    irf_hdf5_drop(access);
    for (const char *folder = prefix; *folder; folder += *folder == ':') {
        const size_t length = strcspn(folder, ":");
        if (find_in(folder, length, name, path))
            return true;
        folder += length;
    }
    return find_beside(parent, name, path) || find_in("", 0, name, path) ||
           (realpath(parent, resolved) && find_beside(resolved, name, path));
}

/* A mapping of a whole source does not record its size, so that is taken from the other side. */
static bool holds_selection(hid_t source, hid_t selection, hssize_t count)
{
    hsize_t extents[H5S_MAX_RANK], first[H5S_MAX_RANK], last[H5S_MAX_RANK];
    const hid_t space = H5Dget_space(source);
    const int rank = H5Sget_simple_extent_dims(space, extents, NULL);
    bool holds = H5Sget_simple_extent_npoints(space) >= count;
    if (H5Sget_select_type(selection) == H5S_SEL_HYPERSLABS) {
        holds &= H5Sget_simple_extent_ndims(selection) == rank &&
                 H5Sget_select_bounds(selection, first, last) >= 0;
        for (int k = 0; k < rank && holds; k++)
            holds = last[k] < extents[k];
    }
    irf_hdf5_drop(space);
    return holds;
}

/* Returns how many of the dataset's cells the mapping fills. */
static double visit_mapping(search *work, hid_t dataset, hid_t creation, size_t index)
{
    char name[PATH_MAX] = "", object[PATH_MAX] = "", path[PATH_MAX];
    (void)H5Pget_virtual_filename(creation, index, name, sizeof name);
    (void)H5Pget_virtual_dsetname(creation, index, object, sizeof object);
    const hid_t cells = H5Pget_virtual_vspace(creation, index);
    const hssize_t count = H5Sget_select_npoints(cells);
    hid_t file = H5I_INVALID_HID;
    if (strcmp(name, ".") == 0)
        file = H5Iget_file_id(dataset);
    else if (find_source(dataset, name, path))
        file = irf_hdf5_on_disk(path);
    const hid_t source = open_object(work, file, object);
    const hid_t selection = H5Pget_virtual_srcspace(creation, index);
    if (count < 0)
        refuse(work, "is a virtual dataset of unlimited size, whose sources cannot be checked", "",
               "; copy its values into a plain dataset");
    else if (H5Iget_type(source) != H5I_DATASET || !holds_selection(source, selection, count))
        refuse(work, "is a virtual dataset whose source in ", name,
               " is missing, unreadable or too short; put that file, whole, beside this one");
    if (H5Iget_type(source) == H5I_DATASET)
        visit_dataset(work, source);
    irf_hdf5_drop(selection);
    irf_hdf5_drop(source);
    irf_hdf5_drop(file);
    irf_hdf5_drop(cells);
    return (double)count;
}

/* Cells that no source fills are missing samples where they read as NaN. */
static bool visit_virtual(search *work, hid_t dataset, hid_t creation, double cells)
{
    size_t count = 0;
    double fill = 0;
    (void)H5Pget_virtual_count(creation, &count);
    for (size_t i = 0; i < count && irf_hdf5_usable(work->file); i++)
        cells -= visit_mapping(work, dataset, creation, i);
    return cells <= 0 ||
           (H5Pget_fill_value(creation, H5T_NATIVE_DOUBLE, &fill) >= 0 && isnan(fill));
}

static void visit_external(search *work, hid_t dataset, hid_t creation, double bytes)
{
    char prefix[PATH_MAX] = "";
    const hid_t access = H5Dget_access_plist(dataset);
    (void)H5Pget_efile_prefix(access, prefix, sizeof prefix);
    irf_hdf5_drop(access);
    for (int i = 0; i < H5Pget_external_count(creation) && bytes > 0; i++) {
        char name[PATH_MAX] = "", path[PATH_MAX];
        off_t offset = 0;
        hsize_t size = 0;
        (void)H5Pget_external(creation, (unsigned)i, sizeof name - 1, name, &offset, &size);
        const double needed = fmin((double)size, bytes);
        struct stat stored;
        if (!find_in(prefix, name[0] == '/' ? 0 : strlen(prefix), name, path) ||
            stat(path, &stored) != 0)
            refuse(work, "is stored in the file ", name,
                   ", which is missing; HDF5 looks for it in the working folder, so run irf where "
                   "it lies");
        else if ((double)stored.st_size < (double)offset + needed)
            refuse(work, "is stored in the file ", name, ", which is truncated; fetch it again");
        visit_file(work, path);
        bytes -= needed;
    }
}

static bool has_all_chunks(hid_t dataset, hid_t space, hid_t creation)
{
    hsize_t extents[H5S_MAX_RANK], chunk[H5S_MAX_RANK], written = 0;
    const int rank = H5Sget_simple_extent_dims(space, extents, NULL);
    if (H5Pget_chunk(creation, rank, chunk) != rank ||
        H5Dget_num_chunks(dataset, space, &written) < 0)
        return true;
    double count = 1;
    for (int k = 0; k < rank; k++)
        count *= ceil((double)extents[k] / (double)chunk[k]);
    return (double)written >= count;
}

static void visit_dataset(search *work, hid_t dataset)
{
    if (work->depth == MAX_DEPTH) {
        irf_hdf5_refuse(work->file, work->path, "is a virtual dataset that is its own source");
        return;
    }
    work->depth++;
    const hid_t creation = H5Dget_create_plist(dataset), space = H5Dget_space(dataset),
                type = H5Dget_type(dataset);
    const H5D_layout_t layout = H5Pget_layout(creation);
    const double cells = (double)H5Sget_simple_extent_npoints(space);
    bool is_full = true;
    if (layout == H5D_VIRTUAL)
        is_full = visit_virtual(work, dataset, creation, cells);
    else if (H5Pget_external_count(creation) > 0)
        visit_external(work, dataset, creation, cells * (double)H5Tget_size(type));
    else if (layout == H5D_CONTIGUOUS)
        is_full = H5Dget_storage_size(dataset) > 0;
    else if (layout == H5D_CHUNKED && !work->outputs)
        is_full = has_all_chunks(dataset, space, creation);
    if (!is_full && cells > 0)
        refuse(work, "claims a shape that its data does not fill: it was not fully written", "",
               "");
    irf_hdf5_drop(type);
    irf_hdf5_drop(space);
    irf_hdf5_drop(creation);
    work->depth--;
}

void irf_hdf5_check_sources(irf_hdf5 *file, const char *path, hid_t dataset)
{
    const hid_t creation = H5Dget_create_plist(dataset);
    if (file->is_in_memory &&
        (H5Pget_layout(creation) == H5D_VIRTUAL || H5Pget_external_count(creation) > 0))
        irf_hdf5_refuse(file, path, IRF_HDF5_NEEDS_A_NAME);
    else
        visit_dataset(&(search){.file = file, .path = path}, dataset);
    irf_hdf5_drop(creation);
}

static herr_t visit_link(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    (void)link;
    search *work = context;
    work->path = name;
    const hid_t object = open_object(work, group, name);
    if (H5Iget_type(object) == H5I_DATASET)
        visit_dataset(work, object);
    irf_hdf5_drop(object);
    return !irf_hdf5_usable(work->file);
}

irf_status irf_hdf5_check_outputs(const char *input, const char *const *outputs, size_t count,
                                  irf_error *error)
{
    struct stat found;
    if (strcmp(input, "-") == 0 || stat(input, &found) != 0 || !S_ISREG(found.st_mode))
        return IRF_OK;
    search work = {.file = irf_hdf5_new(input), .outputs = outputs, .output_count = count};
    if (irf_hdf5_usable(work.file) && (work.file->id = irf_hdf5_on_disk(input)) >= 0)
        (void)H5Lvisit(work.file->id, H5_INDEX_NAME, H5_ITER_NATIVE, visit_link, &work);
    const irf_status status = irf_hdf5_status(work.file, error);
    irf_hdf5_close(work.file);
    return status;
}
