import { Moon, Sun, SunMoon } from 'lucide-react';
import { useLayoutEffect } from 'react';
import { stored } from '../api/stored.ts';

const theme = stored('theme', () => localStorage);

const THEMES = [
  { value: '', name: 'as the system', Icon: SunMoon },
  { value: 'light', name: 'light', Icon: Sun },
  { value: 'dark', name: 'dark', Icon: Moon },
] as const;

export function ThemeButton() {
  const value = theme.useValue();
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = value;
  }, [value]);
  const current = THEMES.find((option) => option.value === value) ?? THEMES[0];
  const next = THEMES[THEMES.indexOf(current) + 1] ?? THEMES[0];
  const label = `Theme: ${current.name}`;
  return (
    <button
      type="button"
      className="bar-button"
      aria-label={label}
      title={label}
      onClick={() => theme.set(next.value)}
    >
      <current.Icon />
    </button>
  );
}
