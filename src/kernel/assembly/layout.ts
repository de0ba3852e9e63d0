export function firstFreeByte(): usize {
  return 0;
}
