/* Prints what EDFlib reads in a file, one item a line, for the tests to compare. */
#include <edflib.h>

static struct edf_hdr_struct header;

int main(int argc, char **argv) {
	if (argc != 2 || edfopen_file_readonly(argv[1], &header, EDFLIB_READ_ALL_ANNOTATIONS)) {
		fprintf(stderr, "EDFlib refuses the file with code %d\n", header.filetype);
		return 1;
	}
	printf("%04d-%02d-%02dT%02d:%02d:%02d.%07lldZ\n", header.startdate_year, header.startdate_month, header.startdate_day,
	       header.starttime_hour, header.starttime_minute, header.starttime_second, header.starttime_subsecond);
	printf("%s\n%d %lld\n", header.patient_name, header.edfsignals, header.annotations_in_file);
	for (int i = 0; i < header.edfsignals; i++) {
		struct edf_param_struct *signal = &header.signalparam[i];
		double *samples = malloc(signal->smp_in_file * sizeof *samples);
		int count = edfread_physical_samples(header.handle, i, signal->smp_in_file, samples);
		printf("%.17g", (double)signal->smp_in_datarecord * EDFLIB_TIME_DIMENSION / header.datarecord_duration);
		for (int j = 0; j < count; j++) printf(" %.17g", samples[j]);
		printf("\n");
		free(samples);
	}
	for (int i = 0; i < header.annotations_in_file; i++) {
		struct edf_annotation_struct annotation;
		edf_get_annotation(header.handle, i, &annotation);
		printf("%.7f %s\n", (double)annotation.onset / EDFLIB_TIME_DIMENSION, annotation.annotation);
	}
	return 0;
}
