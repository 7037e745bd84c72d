/** The version of every JSON format that the commands read and write. */
export const FORMAT_VERSION = 1;
