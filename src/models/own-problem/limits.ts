export const LARGEST_FILE = 200e6;
