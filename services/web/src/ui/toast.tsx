import { X } from 'lucide-react';
import type { ReactNode } from 'react';

export function Toast({ children, onClose }: { children: ReactNode; onClose(): void }) {
  return (
    <div className="panel toast" role="alert">
      <div>{children}</div>
      <button type="button" className="button quiet" aria-label="Close" onClick={onClose}>
        <X />
      </button>
    </div>
  );
}
